package org.opf.powerflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.opf.model.Branch;
import org.opf.model.BranchResult;
import org.opf.model.Bus;
import org.opf.model.BusResult;
import org.opf.model.DcLineResult;
import org.opf.model.GeneratorResult;
import org.opf.model.Network;
import org.opf.model.OperatingPoint;

/** Ohm's and Kirchhoff's laws in complex numbers, sharing no code with the solver. */
final class Physics {
    private static final double TOLERANCE_PU = 1e-7;

    private Physics() {}

    static void assertBalanced(OperatingPoint point) {
        Network network = point.network();
        Complex[] surplus = point.buses().stream()
                .map(bus -> demand(bus.bus(), bus.voltagePu()).negate())
                .toArray(Complex[]::new);
        for (GeneratorResult unit : point.generators()) {
            add(surplus, network, unit.generator().bus(), unit.pMw(), unit.qMvar());
        }
        for (DcLineResult line : point.dcLines()) {
            add(surplus, network, line.dcLine().fromBus(), -line.fromMw(), line.fromMvar());
            add(surplus, network, line.dcLine().toBus(), line.toMw(), line.toMvar());
        }
        double worstFlowPu = 0;
        for (BranchResult flow : point.branches()) {
            add(surplus, network, flow.branch().fromBus(), -flow.fromMw(), -flow.fromMvar());
            add(surplus, network, flow.branch().toBus(), -flow.toMw(), -flow.toMvar());
            worstFlowPu = Math.max(worstFlowPu, flowErrorPu(point, flow));
        }
        double worstBusMva =
                Arrays.stream(surplus).mapToDouble(Complex::abs).max().orElseThrow();
        assertThat(worstBusMva / network.baseMva()).as("bus balance").isLessThan(TOLERANCE_PU);
        assertThat(worstFlowPu).as("branch law").isLessThan(TOLERANCE_PU);
    }

    static void assertWithinReactiveLimits(OperatingPoint point) {
        for (GeneratorResult unit : point.generators()) {
            if (!unit.generator().inService()) continue;
            assertThat(unit.qMvar())
                    .as("%s", unit.generator())
                    .isBetween(
                            unit.generator().minQMvar() - 1e-5, unit.generator().maxQMvar() + 1e-5);
        }
    }

    private static void add(Complex[] surplus, Network network, int busId, double mw, double mvar) {
        int row = network.busIndex(busId);
        surplus[row] = surplus[row].add(new Complex(mw, mvar));
    }

    private static Complex demand(Bus bus, double v) {
        if (v == 0) return Complex.ZERO;
        return new Complex(
                bus.loadMw() + v * bus.currentLoadMw() + v * v * (bus.impedanceLoadMw() + bus.shuntMw()),
                bus.loadMvar() + v * bus.currentLoadMvar() + v * v * (bus.impedanceLoadMvar() - bus.shuntMvar()));
    }

    private static Complex voltage(BusResult bus) {
        return ComplexUtils.polar2Complex(bus.voltagePu(), Math.toRadians(bus.angleDeg()));
    }

    /** The series current, as each end's stated power implies it, must be one current and explain the voltage drop. */
    private static double flowErrorPu(OperatingPoint point, BranchResult flow) {
        Branch branch = flow.branch();
        double base = point.network().baseMva();
        Complex atFrom = new Complex(flow.fromMw(), flow.fromMvar()).divide(base);
        Complex atTo = new Complex(flow.toMw(), flow.toMvar()).divide(base);
        Complex from = voltage(point.bus(branch.fromBus()));
        Complex to = voltage(point.bus(branch.toBus()));
        if (!branch.inService() || from.abs() == 0 || to.abs() == 0) return atFrom.abs() + atTo.abs();
        Complex inner = from.divide(ComplexUtils.polar2Complex(branch.tapRatio(), Math.toRadians(branch.shiftDeg())));
        Complex charging = new Complex(0, branch.chargingPu() / 2);
        Complex fromShunt = new Complex(branch.fromConductancePu(), -branch.fromSusceptancePu());
        Complex toShunt = new Complex(branch.toConductancePu(), -branch.toSusceptancePu());
        Complex entering = current(atFrom.subtract(fromShunt.multiply(from.abs() * from.abs())), inner, charging);
        Complex returning = current(atTo.subtract(toShunt.multiply(to.abs() * to.abs())), to, charging);
        Complex drop = entering.multiply(new Complex(branch.resistancePu(), branch.reactancePu()));
        return entering.add(returning).abs() + inner.subtract(to).subtract(drop).abs();
    }

    private static Complex current(Complex power, Complex voltage, Complex charging) {
        return power.divide(voltage).conjugate().subtract(charging.multiply(voltage));
    }
}
