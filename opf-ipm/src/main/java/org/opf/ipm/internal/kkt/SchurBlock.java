package org.opf.ipm.internal.kkt;

import org.opf.linalg.internal.SelectedInverse;

/**
 * One block's part in a Schur complement. The outside sees only its exposed variables: how they answer a right-hand
 * side, and their part of the inverse. Vectors hold the block's own unknowns.
 */
public interface SchurBlock {
    /** What {@link #factorize} returns for a zero pivot. */
    int SINGULAR = Integer.MIN_VALUE;

    /** The exposed variables, in the order of the inverse, the responses and the forces. */
    int[] exposed();

    /** Factors, writes the exposed part of the inverse, and returns the negative eigenvalues less the rows. */
    int factorize(double[] diagonal, SelectedInverse.Scratch inverse);

    /** The first half of a solve: gives the exposed variables' solution, and prepares the vector for the second. */
    void respond(double[] vector, double[] response);

    /** The second half: solves with the forces added to the exposed variables' right-hand sides. */
    void finish(double[] vector, double[] forces);
}
