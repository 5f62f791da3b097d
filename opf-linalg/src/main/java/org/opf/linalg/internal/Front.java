package org.opf.linalg.internal;

import java.util.Arrays;

/**
 * A dense symmetric matrix, of which only the leading columns are complete and may be pivots. Each column is an array
 * of its own, indexed by row, because loops over equal indices are the ones that the JIT compiler vectorises.
 */
final class Front {
    /** A pivot may be this much smaller than its column. Lax, as refinement follows and each delay costs fill. */
    private static final double THRESHOLD = 1e-4;

    private static final double TINY = 1e-200;

    /** The lower triangle; pivot columns become L. */
    double[][] column = new double[0][];
    /** The unknown that each row stands for. */
    int[] unknown = new int[0];
    /** D's diagonal, and its subdiagonal, which is nonzero at the first column of a 2x2 pivot. */
    double[] diagonal = new double[0];

    double[] subdiagonal = new double[0];
    int size;
    int negative;

    void reset(int newSize) {
        size = newSize;
        if (size > column.length) {
            int capacity = size + size / 4;
            column = new double[capacity][capacity];
            unknown = new int[capacity];
            diagonal = new double[capacity];
            subdiagonal = new double[capacity];
        }
        for (int j = 0; j < size; j++) Arrays.fill(column[j], j, size, 0);
    }

    /** Eliminates the complete columns in order; false at a pivot that is not positive. */
    boolean eliminateDefinite(int complete) {
        for (int k = 0; k < complete; k++) {
            subtractPivots(k, k);
            if (!(column[k][k] > TINY)) return false;
            pivotOne(k, k + 1);
        }
        for (int j = complete; j < size; j++) subtractPivots(j, complete);
        return true;
    }

    /** Eliminates as many of the complete columns as have a stable pivot, and returns their number. */
    int eliminateIndefinite(int complete) {
        int k = 0;
        negative = 0;
        for (int candidate = 0; candidate < complete; ) {
            int taken = tryPivot(candidate, k, complete);
            k += taken;
            candidate = taken > 0 ? k : candidate + 1;
        }
        for (int j = complete; j < size; j++) subtractPivots(j, k);
        return k;
    }

    /** The threshold tests of Duff and Reid (1983). Returns the order of the pivot that it took, or 0. */
    private int tryPivot(int c, int k, int complete) {
        double a = column[c][c];
        double largest = largestOffDiagonal(c, k, -1);
        if (Math.abs(a) > TINY && Math.abs(a) >= 0.1 * largest) return takeOne(c, k, complete);
        int partner = -1;
        double b = 0;
        for (int i = k; i < complete; i++) {
            if (i != c && Math.abs(at(i, c)) > Math.abs(b)) {
                b = at(i, c);
                partner = i;
            }
        }
        if (partner >= 0) {
            double d = column[partner][partner];
            double determinant = Math.abs(a * d - b * b);
            double own = largestOffDiagonal(c, k, partner);
            double other = largestOffDiagonal(partner, k, c);
            double growth = Math.max(Math.abs(d) * own + Math.abs(b) * other, Math.abs(b) * own + Math.abs(a) * other);
            if (determinant > Math.max(TINY, 0.1 * b * b) && determinant >= THRESHOLD * growth) {
                swap(k, Math.min(c, partner));
                swap(k + 1, Math.max(c, partner));
                pivotTwo(k, complete);
                return 2;
            }
        }
        return Math.abs(a) > TINY && Math.abs(a) >= THRESHOLD * largest ? takeOne(c, k, complete) : 0;
    }

    private int takeOne(int c, int k, int complete) {
        swap(k, c);
        if (column[k][k] < 0) negative++;
        pivotOne(k, complete);
        return 1;
    }

    private double at(int i, int j) {
        return i >= j ? column[j][i] : column[i][j];
    }

    private double largestOffDiagonal(int c, int k, int skipped) {
        double largest = 0;
        for (int j = k; j < c; j++) {
            if (j != skipped && Math.abs(column[j][c]) > largest) largest = Math.abs(column[j][c]);
        }
        double[] own = column[c];
        for (int i = c + 1; i < size; i++) {
            if (i != skipped && Math.abs(own[i]) > largest) largest = Math.abs(own[i]);
        }
        return largest;
    }

    /** Exchanges rows and columns p and q, where p is the lesser. */
    private void swap(int p, int q) {
        if (p == q) return;
        for (int j = 0; j < p; j++) exchange(column[j], p, column[j], q);
        for (int j = p + 1; j < q; j++) exchange(column[p], j, column[j], q);
        for (int i = q + 1; i < size; i++) exchange(column[p], i, column[q], i);
        exchange(column[p], p, column[q], q);
        int kept = unknown[p];
        unknown[p] = unknown[q];
        unknown[q] = kept;
    }

    private static void exchange(double[] a, int i, double[] b, int j) {
        double kept = a[i];
        a[i] = b[j];
        b[j] = kept;
    }

    /** Updates the columns before {@code end} by pivot k, and turns its column into L. */
    private void pivotOne(int k, int end) {
        double[] l = column[k];
        diagonal[k] = l[k];
        subdiagonal[k] = 0;
        double inverse = 1 / l[k];
        for (int j = k + 1; j < end; j++) subtract(column[j], j, l, l[j] * inverse);
        for (int i = k + 1; i < size; i++) l[i] *= inverse;
    }

    private void pivotTwo(int k, int end) {
        double[] u = column[k];
        double[] v = column[k + 1];
        double a = u[k];
        diagonal[k] = a;
        double b = u[k + 1];
        subdiagonal[k] = b;
        double d = v[k + 1];
        diagonal[k + 1] = d;
        subdiagonal[k + 1] = u[k + 1] = 0;
        double inverse = 1 / (a * d - b * b);
        negative += inverse < 0 ? 1 : a < 0 ? 2 : 0;
        for (int j = k + 2; j < end; j++) {
            subtract(column[j], j, u, (d * u[j] - b * v[j]) * inverse);
            subtract(column[j], j, v, (a * v[j] - b * u[j]) * inverse);
        }
        for (int i = k + 2; i < size; i++) {
            double first = (d * u[i] - b * v[i]) * inverse;
            v[i] = (a * v[i] - b * u[i]) * inverse;
            u[i] = first;
        }
    }

    /** Column j loses L D L(j, :)' over the first {@code pivots} columns, four at a time. */
    private void subtractPivots(int j, int pivots) {
        double[] target = column[j];
        int k = 0;
        for (; k + 4 <= pivots; k += 4) {
            double[] l0 = column[k], l1 = column[k + 1], l2 = column[k + 2], l3 = column[k + 3];
            double w0 = scaled(j, k), w1 = scaled(j, k + 1), w2 = scaled(j, k + 2), w3 = scaled(j, k + 3);
            for (int i = j, end = size; i < end; i++) target[i] -= l0[i] * w0 + l1[i] * w1 + l2[i] * w2 + l3[i] * w3;
        }
        for (; k < pivots; k++) subtract(target, j, column[k], scaled(j, k));
    }

    /** Entry (j, k) of L D. */
    private double scaled(int j, int k) {
        double value = column[k][j] * diagonal[k];
        if (subdiagonal[k] != 0) return value + column[k + 1][j] * subdiagonal[k];
        return k > 0 && subdiagonal[k - 1] != 0 ? value + column[k - 1][j] * subdiagonal[k - 1] : value;
    }

    private void subtract(double[] target, int from, double[] source, double factor) {
        if (factor == 0) return;
        for (int i = from, end = size; i < end; i++) target[i] -= source[i] * factor;
    }
}
