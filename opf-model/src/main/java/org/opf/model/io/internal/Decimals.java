package org.opf.model.io.internal;

/** Reads decimal numbers from a text, with the same bits as {@link Double#parseDouble} and without allocating. */
public final class Decimals {
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };
    private static final long EXACT_LIMIT = 1L << 53;

    private final char[] text;
    private double value;

    public Decimals(char[] text) {
        this.text = text;
    }

    /** The value of a string that is exactly one decimal number, else NaN. */
    public static double parse(String number) {
        Decimals decimals = new Decimals(number.toCharArray());
        return !number.isEmpty() && decimals.scan(0) == number.length() ? decimals.value : Double.NaN;
    }

    /** The shortest usual form that reads back exactly: {@code 3}, not {@code 3.0}; {@code Inf} for infinity. */
    public static String format(double number) {
        if (Double.isInfinite(number)) return number > 0 ? "Inf" : "-Inf";
        if (number == Math.rint(number) && Math.abs(number) < 1e15) return Long.toString((long) number);
        return Double.toString(number);
    }

    /** The number that {@link #scan} found last. */
    public double value() {
        return value;
    }

    /** Reads a number, perhaps with a sign and an exponent. Returns its end, or {@code start} if there is none. */
    public int scan(int start) {
        int at = start;
        boolean negative = at < text.length && text[at] == '-';
        if (negative || (at < text.length && text[at] == '+')) at++;
        long digits = 0;
        int count = 0;
        int point = -1;
        for (; at < text.length; at++) {
            char c = text[at];
            if (c >= '0' && c <= '9') {
                if (digits <= EXACT_LIMIT) digits = 10 * digits + (c - '0');
                count++;
            } else if (c == '.' && point < 0 && (at + 1 == text.length || text[at + 1] != '.')) {
                point = count;
            } else {
                break;
            }
        }
        if (count == 0) return start;
        int end = exponentEnd(at);
        int exponent = (end > at ? exponent(at + 1, end) : 0) - (point < 0 ? 0 : count - point);
        if (digits <= EXACT_LIMIT && exponent >= -22 && exponent <= 22) {
            // Clinger (1990): both operands are exact doubles, so the one rounding is the right one.
            double size = exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent];
            value = negative ? -size : size;
        } else {
            value = Double.parseDouble(
                    new String(text, start, end - start).replace('d', 'e').replace('D', 'e'));
        }
        return end;
    }

    // Fortran and MATLAB also write the exponent with a D.
    private int exponentEnd(int start) {
        if (start == text.length || ((text[start] | 0x20) != 'e' && (text[start] | 0x20) != 'd')) return start;
        int first = start + 1;
        if (first < text.length && (text[first] == '-' || text[first] == '+')) first++;
        int end = first;
        while (end < text.length && text[end] >= '0' && text[end] <= '9') end++;
        return end == first ? start : end;
    }

    private int exponent(int start, int end) {
        int size = 0;
        for (int at = start; at < end; at++) {
            if (text[at] >= '0') size = (int) Math.min(1 << 30, 10L * size + (text[at] - '0'));
        }
        return text[start] == '-' ? -size : size;
    }
}
