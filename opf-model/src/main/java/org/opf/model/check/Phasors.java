package org.opf.model.check;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.opf.model.Branch;

/** A branch's flows from circuit laws: an ideal transformer, then a pi section. All in per unit. */
final class Phasors {
    /** A branch with less resistance and reactance than this joins its ends directly. */
    private static final double NO_IMPEDANCE_PU = 1e-8;

    /** The power that enters at each end. */
    final Complex from;

    final Complex to;
    /** For a branch without impedance, how much the voltages on its two sides differ; else 0. */
    final double voltageGap;

    private Phasors(Complex from, Complex to, double voltageGap) {
        this.from = from;
        this.to = to;
        this.voltageGap = voltageGap;
    }

    /** Where there is no impedance, the voltages do not fix the flow, and the stated one at the from end counts. */
    static Phasors alternating(
            Branch branch, double tap, double shiftDeg, Complex vFrom, Complex vTo, Complex statedFrom) {
        Complex inner = shiftDeg == 0
                ? vFrom.divide(tap)
                : vFrom.divide(ComplexUtils.polar2Complex(Math.abs(tap), Math.toRadians(shiftDeg)));
        Complex drop = inner.subtract(vTo);
        double halfCharging = branch.chargingPu() / 2;
        Complex fromShunts = consumed(vFrom, branch.fromConductancePu(), branch.fromSusceptancePu())
                .add(consumed(inner, 0, halfCharging));
        Complex toShunts = consumed(vTo, branch.toConductancePu(), branch.toSusceptancePu() + halfCharging);
        if (Math.abs(branch.resistancePu()) < NO_IMPEDANCE_PU && Math.abs(branch.reactancePu()) < NO_IMPEDANCE_PU) {
            return new Phasors(statedFrom, toShunts.add(fromShunts).subtract(statedFrom), drop.abs());
        }
        Complex conjugateCurrent = drop.divide(new Complex(branch.resistancePu(), branch.reactancePu()))
                .conjugate();
        return new Phasors(
                fromShunts.add(inner.multiply(conjugateCurrent)), toShunts.subtract(vTo.multiply(conjugateCurrent)), 0);
    }

    /** The DC approximation: lossless, with all voltages at 1 pu. */
    static Phasors linear(Branch branch, double angleDeg, double statedFrom) {
        double drop = Math.toRadians(angleDeg - branch.shiftDeg());
        boolean joined = Math.abs(branch.reactancePu()) < NO_IMPEDANCE_PU;
        double flow = joined ? statedFrom : drop / (branch.reactancePu() * branch.tapRatio());
        return new Phasors(
                new Complex(flow + branch.fromConductancePu()),
                new Complex(branch.toConductancePu() - flow),
                joined ? Math.abs(drop) : 0);
    }

    private static Complex consumed(Complex v, double conductance, double susceptance) {
        double squared = v.getReal() * v.getReal() + v.getImaginary() * v.getImaginary();
        return new Complex(conductance * squared, -susceptance * squared);
    }
}
