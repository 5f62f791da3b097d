package org.opf.model.io.internal.matpower;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.opf.model.io.internal.Decimals;
import org.opf.model.io.internal.Report;

/** Evaluates MATLAB expressions while it reads them, by recursive descent. */
final class Expressions {
    private static final int MAX_NESTING = 50;

    private final Scanner in;
    private final Workspace workspace;
    private final Arithmetic arithmetic;
    private final Report report;
    private int nesting;

    /** Directly inside brackets a blank can separate cells: {@code [1 -2]} has two, {@code [1 - 2]} one. */
    private boolean inBrackets;

    /** The variable being set, for messages. */
    String target = "";

    Expressions(Scanner in, Workspace workspace, Arithmetic arithmetic, Report report) {
        this.in = in;
        this.workspace = workspace;
        this.arithmetic = arithmetic;
        this.report = report;
    }

    /** An expression that is not a cell of a matrix. */
    Value expression() {
        return nested(false);
    }

    private Value nested(boolean cell) {
        if (nesting == MAX_NESTING) throw report.fatal(in.line, "brackets are nested over " + MAX_NESTING + " deep");
        boolean outer = inBrackets;
        inBrackets = cell;
        nesting++;
        try {
            Value value = product();
            for (char sign = additiveSign(); sign != 0; sign = additiveSign()) {
                value = arithmetic.apply(value, sign, false, product());
            }
            return value;
        } finally {
            nesting--;
            inBrackets = outer;
        }
    }

    private char additiveSign() {
        in.skipBlanks();
        char c = in.peek();
        boolean afterBlank = Scanner.isBlank(in.peek(-1)) || in.peek(-1) == '\n';
        if ((c != '+' && c != '-') || (inBrackets && afterBlank && !Scanner.isBlank(in.peek(1)))) return 0;
        in.advance();
        return c;
    }

    private Value product() {
        Value value = signed(true);
        while (true) {
            in.skipBlanks();
            boolean dotted = in.peek() == '.';
            char operator = in.peek(dotted ? 1 : 0);
            if (operator != '*' && operator != '/') return value;
            in.at += dotted ? 2 : 1;
            value = arithmetic.apply(value, operator, dotted, signed(true));
        }
    }

    /** A sign binds less tightly than a power (-2^2 is -4), and powers group from the left. */
    private Value signed(boolean withPowers) {
        boolean negative = false;
        for (in.skipBlanks(); in.peek() == '-' || in.peek() == '+'; in.skipBlanks()) {
            negative ^= in.peek() == '-';
            in.advance();
        }
        Value value = primary();
        while (withPowers) {
            in.skipBlanks();
            boolean dotted = in.peek() == '.';
            if (in.peek(dotted ? 1 : 0) != '^') break;
            in.at += dotted ? 2 : 1;
            value = arithmetic.apply(value, '^', dotted, signed(false));
        }
        return negative ? arithmetic.apply(value, '*', false, Matrix.scalar(-1)) : value;
    }

    private Value primary() {
        if (in.acceptNumber()) return Matrix.scalar(in.number());
        if (in.peek() == '\'' || in.peek() == '"') return new Value.Text(in.string());
        if (in.accept('[')) return brackets();
        if (in.accept('{')) return braces();
        if (in.peek() == '(') return parenthesised();
        String name = in.name();
        if (name.isEmpty()) throw in.unexpected("a value");
        Workspace.Variable variable = workspace.variables.get(Workspace.key(name));
        if (variable == null) return builtIn(name);
        if (!inBrackets) in.skipBlanks();
        if (in.peek() != '(') return variable.value();
        Matrix matrix = Arithmetic.numeric(variable.value());
        int[][] subscripts = subscripts(matrix);
        return arithmetic.select(matrix, subscripts[0], subscripts[1]);
    }

    private Value parenthesised() {
        in.expect('(');
        Value value = expression();
        in.expect(')');
        return value;
    }

    private Value builtIn(String name) {
        DoubleUnaryOperator function = Arithmetic.function(name);
        if (function != null) return arithmetic.map(function, parenthesised());
        return switch (name.toLowerCase(Locale.ROOT)) {
            case "inf" -> Matrix.scalar(Double.POSITIVE_INFINITY);
            case "nan" -> Matrix.scalar(Double.NaN);
            case "pi" -> Matrix.scalar(Math.PI);
            case "true" -> Matrix.scalar(1);
            case "false" -> Matrix.scalar(0);
            case "char" -> new Value.Text(String.valueOf((char) Arithmetic.scalar(parenthesised())));
            default -> throw new Refusal(Report.quote(name) + " is neither a variable nor a supported function");
        };
    }

    /** The rows and the columns, from 0, of {@code (rows, columns)}. */
    int[][] subscripts(Matrix of) {
        in.expect('(');
        int[] rows = arithmetic.positions(subscript(), of.rows());
        in.expect(',');
        int[] columns = arithmetic.positions(subscript(), arithmetic.columns(of));
        in.expect(')');
        return new int[][] {rows, columns};
    }

    private @Nullable Value subscript() {
        return in.accept(':') ? null : expression();
    }

    private Value brackets() {
        int opened = in.line;
        in.skipBlanks();
        if (in.peek() == '\'') return joinedText();
        Matrix matrix = new Matrix();
        int rowLine = opened;
        while (true) {
            in.skipBlanks();
            char c = in.peek();
            if (c == ']' || c == ';' || c == '\n') {
                matrix.endRow(rowLine);
                in.advance();
                if (c == ']') return matrix;
            } else if (c == Scanner.END) {
                throw truncated(']', opened);
            } else {
                if (matrix.openWidth() == 0) rowLine = in.line;
                matrix.add(cell(matrix, opened));
                if (in.peek() == ',') in.advance();
            }
        }
    }

    private double cell(Matrix matrix, int opened) {
        int start = in.at;
        int line = in.line;
        // Nearly every cell is a plain number, which needs none of the machinery above.
        if (in.acceptNumber() && endsCell() && !operatorFollows()) return in.number();
        in.at = start;
        in.line = line;
        try {
            double value = Arithmetic.scalar(nested(true));
            if (endsCell() || Scanner.isBlank(in.peek(-1)) || in.peek(-1) == '\n') return value;
        } catch (Refusal refusal) {
            if (in.accept('='))
                throw report.fatal(opened, "the '[' of " + target + " is not closed before line " + line);
        }
        if (in.at == start) in.advance();
        while (!Scanner.isBlank(in.peek(-1)) && !endsCell()) in.advance();
        String cell = in.since(start).replace(" '", "'");
        String cause = "column " + (matrix.openWidth() + 1) + ": " + cell + " is not a number";
        report.fault(line, target + " row " + (matrix.rows() + 1), cause);
        return 1;
    }

    private boolean endsCell() {
        char c = in.peek();
        return Scanner.isBlank(c) || Scanner.endsStatement(c) || c == ']' || c == '%' || c == '#';
    }

    private boolean operatorFollows() {
        in.skipBlanks();
        char c = in.peek();
        if (c == '-' || c == '+') return Scanner.isBlank(in.peek(1));
        if (c == '.') c = in.peek(1);
        return c == '*' || c == '/' || c == '^';
    }

    /** As in {@code ['two' char(10) 'lines']}, which is how a string holds a line end. */
    private Value joinedText() {
        StringBuilder joined = new StringBuilder();
        while (!in.accept(']')) {
            if (!(nested(true) instanceof Value.Text part)) throw new Refusal("text and numbers cannot be joined");
            arithmetic.spend(part.text().length());
            joined.append(part.text());
            in.accept(',');
        }
        return new Value.Text(joined.toString());
    }

    private Value braces() {
        int opened = in.line;
        List<String> texts = new ArrayList<>();
        while (!in.accept('}')) {
            if (in.peek() == Scanner.END) throw truncated('}', opened);
            if (Scanner.endsStatement(in.peek())) {
                in.advance();
            } else {
                Value cell = nested(true);
                texts.add(cell instanceof Value.Text text ? text.text() : Decimals.format(Arithmetic.scalar(cell)));
            }
        }
        return new Value.Texts(texts);
    }

    private RuntimeException truncated(char closer, int opened) {
        int last = in.peek(-1) == '\n' ? in.line - 1 : in.line;
        return report.fatal(
                last, "the file is truncated: " + target + ", opened on line " + opened + ", has no '" + closer + "'");
    }
}
