package org.opf.linalg.internal;

/**
 * Iterative refinement of an approximate solver. Each correction is made orthogonal to the earlier ones and scaled to
 * minimise the residual (the generalised conjugate residual method), so it also converges where a few pivots are poor
 * and plain refinement would stall.
 */
public final class Refinement {
    /** A matrix and an approximation of its inverse. */
    public interface LinearSystem {
        void multiply(double[] vector, double[] product);

        void solveRoughly(double[] rightSide, double[] solution);
    }

    private static final int MAX_STEPS = 10;
    private static final int MAX_SLOW_STEPS = 3;

    private final double[] residual;
    private final double[][] corrections = new double[MAX_STEPS][0];
    private final double[][] products = new double[MAX_STEPS][0];
    private final double[] squaredNorms = new double[MAX_STEPS];

    public Refinement(int size) {
        residual = new double[size];
    }

    /** Improves a solution until no entry of the residual exceeds the goal, or progress ends. Returns the largest. */
    public double refine(LinearSystem system, double[] rightSide, double[] solution, double goal) {
        system.multiply(solution, residual);
        for (int i = 0; i < residual.length; i++) residual[i] = rightSide[i] - residual[i];
        double norm = Vectors.maxNorm(residual);
        for (int k = 0, slow = 0; k < MAX_STEPS && slow < MAX_SLOW_STEPS && norm > goal; k++) {
            if (corrections[k].length == 0) { // most solves never get this far
                corrections[k] = new double[residual.length];
                products[k] = new double[residual.length];
            }
            system.solveRoughly(residual, corrections[k]);
            system.multiply(corrections[k], products[k]);
            for (int j = 0; j < k; j++) {
                double overlap = Vectors.dot(products[k], products[j]) / squaredNorms[j];
                Vectors.addScaled(products[k], -overlap, products[j]);
                Vectors.addScaled(corrections[k], -overlap, corrections[j]);
            }
            squaredNorms[k] = Vectors.dot(products[k], products[k]);
            double length = Vectors.dot(residual, products[k]) / squaredNorms[k];
            if (!Double.isFinite(length)) break;
            Vectors.addScaled(solution, length, corrections[k]);
            Vectors.addScaled(residual, -length, products[k]);
            double previous = norm;
            norm = Vectors.maxNorm(residual);
            if (norm > 0.5 * previous) slow++;
        }
        return norm;
    }
}
