package org.opf.linalg.internal;

import java.util.Arrays;

/**
 * Bunch-Parlett on one symmetric 4x4 block A: finds T, a row-permuted unit triangle, so that T A T' = D has blocks of
 * order 1 and 2. Applying T and the inverse of D in turn is stable where multiplying by the inverse of A is not.
 */
final class BlockPivot {
    /** Numbers a pivot: T by rows, the diagonal of D's inverse, then its subdiagonal. */
    static final int SIZE = 24;

    static final int DIAGONAL = 16;
    static final int SUBDIAGONAL = 20;

    /** (1 + sqrt 17) / 8 minimises the bound on element growth. */
    private static final double ALPHA = 0.6404;

    private final double[] a = new double[16];

    /** Reads the block's lower triangle. Returns its number of negative eigenvalues, or -1 if it is singular. */
    int factor(double[] block, int from, double[] out, int at) {
        for (int i = 0; i < 4; i++) {
            for (int j = 0; j <= i; j++) a[4 * i + j] = a[4 * j + i] = block[from + 4 * i + j];
        }
        Arrays.fill(out, at, at + SIZE, 0);
        out[at] = out[at + 5] = out[at + 10] = out[at + 15] = 1;
        int negative = 0;
        for (int k = 0; k < 4; ) {
            int best = k;
            int pair = 0;
            double diagonal = 0;
            double offDiagonal = 0;
            for (int i = k; i < 4; i++) {
                if (Math.abs(a[5 * i]) > diagonal) {
                    diagonal = Math.abs(a[5 * i]);
                    best = i;
                }
                for (int j = k; j < i; j++) {
                    if (Math.abs(a[4 * i + j]) > offDiagonal) {
                        offDiagonal = Math.abs(a[4 * i + j]);
                        pair = 4 * i + j;
                    }
                }
            }
            if (diagonal >= ALPHA * offDiagonal) {
                if (!(diagonal > 1e-200 && diagonal < 1e200)) return -1;
                swap(k, best, out, at);
                if (a[5 * k] < 0) negative++;
                eliminateOne(k++, out, at);
            } else {
                swap(k, pair % 4, out, at);
                swap(k + 1, pair / 4, out, at);
                negative++; // the determinant is negative
                eliminateTwo(k, out, at);
                k += 2;
            }
        }
        return negative;
    }

    private void swap(int i, int j, double[] t, int at) {
        if (i == j) return;
        for (int c = 0; c < 4; c++) {
            exchange(a, 4 * i + c, 4 * j + c);
            exchange(t, at + 4 * i + c, at + 4 * j + c);
        }
        for (int r = 0; r < 16; r += 4) exchange(a, r + i, r + j);
    }

    private static void exchange(double[] values, int i, int j) {
        double kept = values[i];
        values[i] = values[j];
        values[j] = kept;
    }

    private void eliminateOne(int k, double[] out, int at) {
        double inverse = 1 / a[5 * k];
        out[at + DIAGONAL + k] = inverse;
        for (int i = k + 1; i < 4; i++) subtractRow(i, a[4 * i + k] * inverse, k, out, at);
    }

    private void eliminateTwo(int k, double[] out, int at) {
        double scale = 1 / (a[5 * k] * a[5 * k + 5] - a[5 * k + 1] * a[5 * k + 1]);
        double first = a[5 * k + 5] * scale;
        out[at + DIAGONAL + k] = first;
        double second = a[5 * k] * scale;
        out[at + DIAGONAL + k + 1] = second;
        double cross = -a[5 * k + 1] * scale;
        out[at + SUBDIAGONAL + k] = cross;
        for (int i = k + 2; i < 4; i++) {
            double u = a[4 * i + k];
            double v = a[4 * i + k + 1];
            subtractRow(i, u * first + v * cross, k, out, at);
            subtractRow(i, u * cross + v * second, k + 1, out, at);
        }
    }

    private void subtractRow(int i, double factor, int k, double[] t, int at) {
        for (int c = 0; c < 4; c++) {
            a[4 * i + c] -= factor * a[4 * k + c];
            t[at + 4 * i + c] -= factor * t[at + 4 * k + c];
        }
    }
}
