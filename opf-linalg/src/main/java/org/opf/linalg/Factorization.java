package org.opf.linalg;

/** The factors of a symmetric matrix whose pattern is fixed and whose values change. */
public interface Factorization {
    /**
     * Factors the matrix with these values, one for each entry of the pattern.
     *
     * @return false if it is singular or, for a Cholesky factorization, not positive definite
     */
    boolean refactor(double[] values);

    /** The number of negative eigenvalues of the matrix last factored. */
    int negativeEigenvalues();

    /** Overwrites a right-hand side with the solution. */
    void solve(double[] vector);
}
