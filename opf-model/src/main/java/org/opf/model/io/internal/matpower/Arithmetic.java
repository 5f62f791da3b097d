package org.opf.model.io.internal.matpower;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Operators, functions and subscripts on matrices, within a budget that keeps the time linear in the file's size. */
final class Arithmetic {
    private long cellsLeft;

    Arithmetic(int characters) {
        cellsLeft = 1_000_000 + 10L * characters;
    }

    void spend(long cells) {
        cellsLeft -= cells;
        if (cellsLeft < 0) throw new Refusal("the file computes more cells than the limit for its size");
    }

    Matrix copy(Matrix matrix) {
        spend(matrix.size());
        return matrix.copy();
    }

    static Matrix numeric(Value value) {
        if (value instanceof Matrix matrix) return matrix;
        throw new Refusal("expected a number but found text");
    }

    static double scalar(Value value) {
        Matrix matrix = numeric(value);
        if (matrix.size() != 1) throw new Refusal("expected one number but found " + matrix.size());
        return matrix.flat(0);
    }

    /** Cell by cell. Without a dot before the operator, only what MATLAB also does cell by cell. */
    Matrix apply(Value left, char operator, boolean dotted, Value right) {
        Matrix a = numeric(left);
        Matrix b = numeric(right);
        boolean oneA = a.size() == 1;
        boolean oneB = b.size() == 1;
        boolean byCell =
                switch (operator) {
                    case '*' -> oneA || oneB;
                    case '/' -> oneB;
                    case '^' -> oneA && oneB;
                    default -> true;
                };
        if (!dotted && !byCell) throw new Refusal("matrix algebra with '" + operator + "' is not supported");
        if (!oneA && !oneB && !a.hasShapeOf(b)) throw new Refusal("the two sides of '" + operator + "' differ in size");
        Matrix result = copy(oneA ? b : a);
        for (int k = 0; k < result.size(); k++) {
            double x = a.flat(oneA ? 0 : k);
            double y = b.flat(oneB ? 0 : k);
            result.setFlat(
                    k,
                    switch (operator) {
                        case '+' -> x + y;
                        case '-' -> x - y;
                        case '*' -> x * y;
                        case '/' -> x / y;
                        default -> StrictMath.pow(x, y);
                    });
        }
        return result;
    }

    static @Nullable DoubleUnaryOperator function(String name) {
        return switch (name) {
            case "sqrt" -> StrictMath::sqrt;
            case "abs" -> StrictMath::abs;
            case "sin" -> StrictMath::sin;
            case "cos" -> StrictMath::cos;
            case "tan" -> StrictMath::tan;
            case "asin" -> StrictMath::asin;
            case "acos" -> StrictMath::acos;
            case "atan" -> StrictMath::atan;
            default -> null;
        };
    }

    Matrix map(DoubleUnaryOperator function, Value argument) {
        Matrix result = copy(numeric(argument));
        for (int k = 0; k < result.size(); k++) result.setFlat(k, function.applyAsDouble(result.flat(k)));
        return result;
    }

    /** The positions, from 0, that a subscript names; null stands for the colon. */
    int[] positions(@Nullable Value subscript, int count) {
        Matrix listed = subscript == null ? null : numeric(subscript);
        int[] positions = new int[listed == null ? count : listed.size()];
        spend(positions.length);
        for (int k = 0; k < positions.length; k++) {
            double position = listed == null ? k + 1 : listed.flat(k);
            if (!(position >= 1 && position <= count && position == Math.rint(position))) {
                throw new Refusal("the subscript " + position + " is not a whole number from 1 to " + count);
            }
            positions[k] = (int) position - 1;
        }
        return positions;
    }

    Matrix select(Matrix from, int[] rows, int[] columns) {
        spend((long) rows.length * columns.length);
        Matrix part = new Matrix();
        for (int row : rows) {
            for (int column : columns) part.add(from.get(row, column));
            part.endRow(from.line(row));
        }
        return part;
    }

    void assign(Matrix target, int[] rows, int[] columns, Matrix value) {
        spend((long) rows.length * columns.length);
        boolean one = value.size() == 1;
        boolean vectors = (rows.length == 1 || columns.length == 1) && (value.rows() == 1 || value.usualWidth() == 1);
        if (!one && (value.size() != rows.length * columns.length || !(vectors || value.rows() == rows.length))) {
            throw new Refusal("the two sides of '=' differ in size");
        }
        int next = 0;
        for (int row : rows) {
            for (int column : columns) {
                // A row that is too short is reported when its table is read.
                if (column < target.width(row)) target.set(row, column, value.flat(one ? 0 : next));
                next++;
            }
        }
    }

    /** The number of columns, which takes a pass over the rows. */
    int columns(Matrix matrix) {
        spend(matrix.rows());
        return matrix.usualWidth();
    }
}
