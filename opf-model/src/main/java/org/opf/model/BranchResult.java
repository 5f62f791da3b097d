package org.opf.model;

/** One row of an {@link OperatingPoint}. Prices and multipliers are 0 unless an OPF produced it. */
public final class BranchResult {
    private final OperatingPoint point;
    private final int row;

    BranchResult(OperatingPoint point, int row) {
        this.point = point;
        this.row = row;
    }

    /** The element that these values belong to. */
    public Branch branch() {
        return point.network().branches().get(row);
    }

    /** Active power that enters the branch at its from end. */
    public double fromMw() {
        return point.value(Quantity.FROM_MW, row);
    }

    /** Reactive power that enters the branch at its from end. */
    public double fromMvar() {
        return point.value(Quantity.FROM_MVAR, row);
    }

    /** Active power that enters the branch at its to end. */
    public double toMw() {
        return point.value(Quantity.TO_MW, row);
    }

    /** Reactive power that enters the branch at its to end. */
    public double toMvar() {
        return point.value(Quantity.TO_MVAR, row);
    }

    /** The saving per hour for each MVA by which the rating at the from end is raised. */
    public double fromMultiplier() {
        return point.value(Quantity.MU_FROM, row);
    }

    /** The saving per hour for each MVA by which the rating at the to end is raised. */
    public double toMultiplier() {
        return point.value(Quantity.MU_TO, row);
    }

    /** The saving per hour for each degree by which the least angle is lowered. */
    public double minAngleMultiplier() {
        return point.value(Quantity.MU_ANGLE_MIN, row);
    }

    /** The saving per hour for each degree by which the greatest angle is raised. */
    public double maxAngleMultiplier() {
        return point.value(Quantity.MU_ANGLE_MAX, row);
    }

    /** The tap ratio, as given or as decided. */
    public double tapRatio() {
        return point.value(Quantity.TAP_RATIO, row);
    }

    /** The phase shift, as given or as decided. */
    public double shiftDeg() {
        return point.value(Quantity.SHIFT_DEG, row);
    }
}
