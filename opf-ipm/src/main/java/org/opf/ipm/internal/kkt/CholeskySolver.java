package org.opf.ipm.internal.kkt;

import java.util.Arrays;
import org.opf.ipm.internal.problem.Entries;
import org.opf.linalg.Factorization;
import org.opf.linalg.SparsePattern;
import org.opf.linalg.internal.Vectors;
import org.opf.model.Fault;
import org.opf.model.InvalidInputException;
import org.opf.model.internal.Grid;

/**
 * The two systems without pivoting. Both solve [K G'; G -D] by a Cholesky factorization of M = K + G' inv(E) G.
 *
 * <p>{@code condensed} has E = D, which is positive because every equality has been lifted to a narrow inequality.
 *
 * <p>{@code hybrid} (Golub and Greif, 2003) keeps the equalities and takes E = D + S, where S is the squared norm of
 * each row over a large gamma. With dy0 from the system with E, the missing part u = S dy solves (inv(S) - inv(E) +
 * inv(E) G inv(M) G' inv(E)) u = dy0. That matrix is near inv(S), so conjugate gradients need few steps.
 */
final class CholeskySolver implements ReducedSolver {
    private static final double GAMMA = 1e11;
    private static final double GREATEST_GAMMA = 1e14;
    private static final int MAX_STEPS = 50;
    private static final double REDUCTION = 1e-4;
    /** A row with k entries puts k^2 / 2 into M. */
    private static final long MAX_PRODUCTS = 50_000_000;

    private final boolean hybrid;
    private final EntryMatrix matrix;
    private final int[] variables;
    private final int[] rows;
    private final int[] hessianEntries;
    private final RowMatrix g;
    private final Factorization cholesky;
    private final double[] values;
    private final double[] shift;
    private final double[] inverseE;
    private final double[] dx;
    private final double[] dy;
    private final double[] correction;
    private final double[] residual;
    private final double[] direction;
    private final double[] product;

    CholeskySolver(EntryMatrix matrix, Analyses analyses, boolean hybrid) {
        this.hybrid = hybrid;
        this.matrix = matrix;
        variables = Grid.select(matrix.unknowns().length, u -> !matrix.isRow(u));
        rows = Grid.select(matrix.unknowns().length, matrix::isRow);
        int[] number = new int[matrix.unknowns().length];
        for (int k = 0; k < variables.length; k++) number[variables[k]] = k;
        for (int k = 0; k < rows.length; k++) number[rows[k]] = k;
        hessianEntries = Grid.select(
                matrix.rows().length, k -> !matrix.isRow(matrix.rows()[k]) && !matrix.isRow(matrix.columns()[k]));
        g = new RowMatrix(matrix, number, rows.length);
        Entries entries = listEntries(number);
        cholesky = analyses.sparse(
                new SparsePattern(variables.length, entries.rows.toArray(), entries.columns.toArray()), true);
        values = new double[entries.size()];
        shift = new double[rows.length];
        inverseE = new double[rows.length];
        dx = new double[variables.length];
        correction = new double[variables.length];
        dy = new double[rows.length];
        residual = new double[rows.length];
        direction = new double[rows.length];
        product = new double[rows.length];
    }

    private Entries listEntries(int[] number) {
        long products = 0;
        for (int i = 0; i < rows.length; i++)
            products += (long) (g.start[i + 1] - g.start[i]) * (g.start[i + 1] - g.start[i]) / 2;
        if (products > MAX_PRODUCTS) {
            throw new InvalidInputException(Fault.of(
                    "",
                    0,
                    "",
                    "the constraints are too dense for a Cholesky KKT system: " + products + " products, of at most "
                            + MAX_PRODUCTS + "; choose block or augmented"));
        }
        Entries entries = new Entries();
        for (int k : hessianEntries) entries.add(number[matrix.rows()[k]], number[matrix.columns()[k]]);
        for (int i = 0; i < rows.length; i++) {
            for (int a = g.start[i]; a < g.start[i + 1]; a++) {
                for (int b = g.start[i]; b <= a; b++) entries.add(g.column[a], g.column[b]);
            }
        }
        return entries;
    }

    @Override
    public int factor() {
        matrix.assemble();
        g.load(matrix);
        int next = 0;
        int negative = 0;
        for (int k : hessianEntries) values[next++] = matrix.values()[k];
        for (int i = 0; i < rows.length; i++) {
            // Even the condensed system needs a floor, or rounding in G' inv(E) G would drown K.
            shift[i] = Math.max(g.squaredNorm(i), 1e-8) / (hybrid ? GAMMA : GREATEST_GAMMA);
            inverseE[i] = 1 / (shift[i] - matrix.values()[rows[i]]);
            if (inverseE[i] > 0) negative++;
            for (int a = g.start[i]; a < g.start[i + 1]; a++) {
                double weighted = inverseE[i] * g.values[a];
                for (int b = g.start[i]; b <= a; b++) values[next++] = weighted * g.values[b];
            }
        }
        return cholesky.refactor(values) ? negative : NOT_DEFINITE;
    }

    @Override
    public void solve(double[] vector) {
        for (int j = 0; j < dx.length; j++) dx[j] = vector[matrix.unknowns()[variables[j]]];
        for (int i = 0; i < dy.length; i++) {
            dy[i] = vector[matrix.unknowns()[rows[i]]];
            g.addRowTo(i, inverseE[i] * dy[i], dx);
        }
        cholesky.solve(dx);
        for (int i = 0; i < dy.length; i++) dy[i] = inverseE[i] * (g.times(i, dx) - dy[i]);
        if (hybrid) conjugateGradients();
        for (int j = 0; j < dx.length; j++) vector[matrix.unknowns()[variables[j]]] = dx[j];
        for (int i = 0; i < dy.length; i++) vector[matrix.unknowns()[rows[i]]] = dy[i];
    }

    /** Preconditioned by S. Each step of u goes straight into dx and dy. */
    private void conjugateGradients() {
        System.arraycopy(dy, 0, residual, 0, dy.length);
        Arrays.fill(dy, 0);
        double size = weightedSquare(residual);
        double goal = REDUCTION * REDUCTION * size;
        for (int i = 0; i < dy.length; i++) direction[i] = shift[i] * residual[i];
        for (int step = 0; step < MAX_STEPS && size > goal; step++) {

            Arrays.fill(correction, 0);
            for (int i = 0; i < dy.length; i++) g.addRowTo(i, inverseE[i] * direction[i], correction);
            cholesky.solve(correction);
            for (int i = 0; i < dy.length; i++) {
                product[i] =
                        inverseE[i] * (g.times(i, correction) - matrix.values()[rows[i]] * direction[i] / shift[i]);
            }
            double length = size / Vectors.dot(direction, product);
            if (!(length > 0 && Double.isFinite(length))) break;
            Vectors.addScaled(dx, -length, correction);
            for (int i = 0; i < dy.length; i++) dy[i] += length * direction[i] / shift[i];
            Vectors.addScaled(residual, -length, product);
            double previous = size;
            size = weightedSquare(residual);
            for (int i = 0; i < dy.length; i++) direction[i] = shift[i] * residual[i] + size / previous * direction[i];
        }
        Vectors.addScaled(dy, 1, residual); // so the variables' equations hold wherever the steps stopped
    }

    private double weightedSquare(double[] v) {
        double sum = 0;
        for (int i = 0; i < v.length; i++) sum += shift[i] * v[i] * v[i];
        return sum;
    }
}
