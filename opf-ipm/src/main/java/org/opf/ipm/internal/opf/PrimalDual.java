package org.opf.ipm.internal.opf;

/** A point of the loop's problem, with multipliers for the scaled objective. */
final class PrimalDual {
    final double[] x;
    final double[] y;
    /** For each variable, its lower bound's multiplier less its upper bound's. */
    final double[] bound;

    final double scale;

    PrimalDual(double[] x, double[] y, double[] bound, double scale) {
        this.x = x;
        this.y = y;
        this.bound = bound;
        this.scale = scale;
    }
}
