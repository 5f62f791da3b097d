package org.opf.model;

/** One row of an {@link OperatingPoint}. Prices and multipliers are 0 unless an OPF produced it. */
public final class GeneratorResult {
    private final OperatingPoint point;
    private final int row;

    GeneratorResult(OperatingPoint point, int row) {
        this.point = point;
        this.row = row;
    }

    /** The element that these values belong to. */
    public Generator generator() {
        return point.network().generators().get(row);
    }

    /** Active output; 0 for a unit that is off. */
    public double pMw() {
        return point.value(Quantity.P_MW, row);
    }

    /** Reactive output. */
    public double qMvar() {
        return point.value(Quantity.Q_MVAR, row);
    }

    /** The saving per hour for each MW by which Pmin is lowered. */
    public double minPMultiplier() {
        return point.value(Quantity.MU_P_MIN, row);
    }

    /** The saving per hour for each MW by which Pmax is raised. */
    public double maxPMultiplier() {
        return point.value(Quantity.MU_P_MAX, row);
    }

    /** The saving per hour for each MVAr by which Qmin is lowered. */
    public double minQMultiplier() {
        return point.value(Quantity.MU_Q_MIN, row);
    }

    /** The saving per hour for each MVAr by which Qmax is raised. */
    public double maxQMultiplier() {
        return point.value(Quantity.MU_Q_MAX, row);
    }

    /** The saving per hour for each MVAr by which the lower capability line is lowered. */
    public double minCurveMultiplier() {
        return point.value(Quantity.MU_CURVE_MIN, row);
    }

    /** The saving per hour for each MVAr by which the upper capability line is raised. */
    public double maxCurveMultiplier() {
        return point.value(Quantity.MU_CURVE_MAX, row);
    }
}
