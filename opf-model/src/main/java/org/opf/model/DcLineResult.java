package org.opf.model;

/** One row of an {@link OperatingPoint}. Prices and multipliers are 0 unless an OPF produced it. */
public final class DcLineResult {
    private final OperatingPoint point;
    private final int row;

    DcLineResult(OperatingPoint point, int row) {
        this.point = point;
        this.row = row;
    }

    /** The element that these values belong to. */
    public DcLine dcLine() {
        return point.network().dcLines().get(row);
    }

    /** Power taken from the from bus. */
    public double fromMw() {
        return point.value(Quantity.DC_FROM_MW, row);
    }

    /** Power delivered to the to bus. */
    public double toMw() {
        return point.value(Quantity.DC_TO_MW, row);
    }

    /** Reactive power injected into the from bus. */
    public double fromMvar() {
        return point.value(Quantity.DC_FROM_MVAR, row);
    }

    /** Reactive power injected into the to bus. */
    public double toMvar() {
        return point.value(Quantity.DC_TO_MVAR, row);
    }

    /** The saving per hour for each MW more that may be taken in the reverse direction. */
    public double minPMultiplier() {
        return point.value(Quantity.DC_MU_P_MIN, row);
    }

    /** The saving per hour for each MW more that may be taken. */
    public double maxPMultiplier() {
        return point.value(Quantity.DC_MU_P_MAX, row);
    }

    /** The saving per hour for each MVAr by which the from end's Qmin is lowered. */
    public double minFromQMultiplier() {
        return point.value(Quantity.DC_MU_Q_FROM_MIN, row);
    }

    /** The saving per hour for each MVAr by which the from end's Qmax is raised. */
    public double maxFromQMultiplier() {
        return point.value(Quantity.DC_MU_Q_FROM_MAX, row);
    }

    /** The saving per hour for each MVAr by which the to end's Qmin is lowered. */
    public double minToQMultiplier() {
        return point.value(Quantity.DC_MU_Q_TO_MIN, row);
    }

    /** The saving per hour for each MVAr by which the to end's Qmax is raised. */
    public double maxToQMultiplier() {
        return point.value(Quantity.DC_MU_Q_TO_MAX, row);
    }
}
