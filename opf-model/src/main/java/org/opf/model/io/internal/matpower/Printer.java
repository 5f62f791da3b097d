package org.opf.model.io.internal.matpower;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.opf.model.io.internal.Decimals;

/** Prints the fields of {@code mpc} as MATLAB source. A user's text only ever appears inside string literals. */
final class Printer {
    private static final int MAX_NAME_LENGTH = 63;

    private final Writer out;

    Printer(Writer out) {
        this.out = out;
    }

    void header(String fileStem) throws IOException {
        StringBuilder name =
                new StringBuilder(fileStem.isEmpty() || !Scanner.isLetter(fileStem.charAt(0)) ? "case_" : "");
        for (int k = 0; k < fileStem.length() && name.length() < MAX_NAME_LENGTH; k++) {
            name.append(Scanner.isWordPart(fileStem.charAt(k)) ? fileStem.charAt(k) : '_');
        }
        out.append("function mpc = ").append(name).append(fileStem.equals("case") ? "_\n" : "\n");
    }

    void comment(String fixedText) throws IOException {
        out.append("\n% ").append(fixedText).append('\n');
    }

    void number(String field, double value) throws IOException {
        out.append("mpc.")
                .append(field)
                .append(" = ")
                .append(Decimals.format(value))
                .append(";\n");
    }

    void text(String field, String value) throws IOException {
        out.append("mpc.").append(field).append(" = ").append(literal(value)).append(";\n");
    }

    void texts(String field, List<String> values) throws IOException {
        out.append("\nmpc.").append(field).append(" = {\n");
        for (String value : values) out.append('\t').append(literal(value)).append(";\n");
        out.append("};\n");
    }

    /** Shorter rows are filled with zeros. The heading is cut to the table's width. */
    void table(String field, String heading, List<double[]> rows) throws IOException {
        int width = 0;
        for (double[] row : rows) width = Math.max(width, row.length);
        List<String> names = List.of(heading.split(" ", -1));
        out.append("\n%\t")
                .append(String.join("\t", names.subList(0, Math.min(width, names.size()))))
                .append('\n');
        out.append("mpc.").append(field).append(" = [\n");
        for (double[] row : rows) {
            for (int k = 0; k < width; k++) out.append('\t').append(k < row.length ? Decimals.format(row[k]) : "0");
            out.append(";\n");
        }
        out.append("];\n");
    }

    /** MATLAB has no escapes, so a control character is joined in as char(n). */
    private static String literal(String text) {
        StringBuilder literal = new StringBuilder("'");
        boolean joined = false;
        for (int k = 0; k < text.length(); k++) {
            char c = text.charAt(k);
            if (Character.isISOControl(c)) {
                literal.append("' char(").append((int) c).append(") '");
                joined = true;
            } else {
                literal.append(c).append(c == '\'' ? "'" : "");
            }
        }
        return joined ? "[" + literal + "']" : literal + "'";
    }
}
