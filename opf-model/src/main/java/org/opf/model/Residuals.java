package org.opf.model;

/**
 * How far a point is from satisfying the optimality conditions, as largest absolute entries.
 *
 * @param primal the equations' residual, in per unit
 * @param dual the Lagrangian's gradient, relative to the scaled objective and the multipliers' mean size
 * @param complementarity a bound's distance times its multiplier, relative to the scaled objective
 */
public record Residuals(double primal, double dual, double complementarity) {
    /** The largest of the three, which a solver compares with its tolerance. */
    public double max() {
        return Math.max(primal, Math.max(dual, complementarity));
    }
}
