package org.opf.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.opf.model.Branch;
import org.opf.model.Bus;
import org.opf.model.CapabilityCurve;
import org.opf.model.Cost;
import org.opf.model.Generator;
import org.opf.model.Network;
import org.opf.model.OperatingPoint;
import org.opf.model.OpfProblem;
import org.opf.model.Quantity;
import org.opf.model.Violation;
import org.opf.model.Violation.Kind;

/** A line of 0.1 pu reactance with 1 pu at both ends and sin(d) = 0.05: it carries 50 MW. */
class SolutionCheckerTest {
    private static final double ANGLE_DEG = Math.toDegrees(Math.asin(0.05));
    private static final double MVAR = 1000 * (1 - Math.sqrt(1 - 0.0025));
    private static final Network NETWORK = Network.builder()
            .add(Bus.builder(1).build())
            .add(Bus.builder(2).loadMw(50).loadMvar(-MVAR).build())
            .add(Generator.builder("g", 1).cost(Cost.polynomial(7, 2, 0.1)).build())
            .add(Branch.builder("line", 1, 2).reactancePu(0.1).build())
            .build();
    private static final OperatingPoint POINT = OperatingPoint.builder(NETWORK)
            .set(Quantity.VM_PU, new double[] {1, 1})
            .set(Quantity.VA_DEG, new double[] {ANGLE_DEG, 0})
            .set(Quantity.P_MW, new double[] {50})
            .set(Quantity.Q_MVAR, new double[] {MVAR})
            .build();

    private static CheckReport check(Network network, OperatingPoint point) {
        return SolutionChecker.check(OpfProblem.of(network), point, Map.of(), 1e-9);
    }

    private static void assertFinds(Network.Builder changed, Kind kind, double amount) {
        assertThat(check(changed.build(), POINT).violations()).isNotEmpty().allSatisfy(found -> {
            assertThat(found.kind()).isEqualTo(kind);
            assertThat(found.amount()).isCloseTo(amount, within(1e-9));
        });
    }

    @Test
    void aTruePointPasses() {
        assertThat(check(NETWORK, POINT).maxViolationPu()).isLessThan(1e-12);
        assertThat(check(NETWORK, POINT).objective()).isCloseTo(7 + 100 + 250, within(1e-9));
    }

    @Test
    void eachKindOfViolationIsFound() {
        assertFinds(NETWORK.toBuilder().changeBus(2, b -> b.shuntMw(3)), Kind.ACTIVE_SHORTFALL, 3);
        assertFinds(NETWORK.toBuilder().changeBus(2, b -> b.shuntMvar(4)), Kind.REACTIVE_SURPLUS, 4);
        assertFinds(NETWORK.toBuilder().changeBus(1, b -> b.minVoltagePu(1.02)), Kind.VOLTAGE_MIN, 0.02);
        assertFinds(NETWORK.toBuilder().changeBus(1, b -> b.maxVoltagePu(0.99)), Kind.VOLTAGE_MAX, 0.01);
        assertFinds(NETWORK.toBuilder().changeGenerator("g", g -> g.maxPMw(45)), Kind.P_MAX, 5);
        assertFinds(NETWORK.toBuilder().changeGenerator("g", g -> g.minQMvar(9)), Kind.Q_MIN, 9 - MVAR);
        assertFinds(
                NETWORK.toBuilder().changeGenerator("g", g -> g.capability(new CapabilityCurve(0, 100, -9, 2, -9, 0))),
                Kind.CAPABILITY,
                MVAR - 1);
        assertFinds(
                NETWORK.toBuilder().changeBranch("line", b -> b.ratingAMva(50)),
                Kind.OVERLOAD,
                Math.hypot(50, MVAR) - 50);
        assertFinds(NETWORK.toBuilder().changeBranch("line", b -> b.maxAngleDeg(2)), Kind.ANGLE_MAX, ANGLE_DEG - 2);
    }

    @Test
    void noPointSlipsThroughByNaNDarknessOrFalseFlows() {
        for (Quantity quantity : List.of(
                Quantity.VM_PU,
                Quantity.VA_DEG,
                Quantity.P_MW,
                Quantity.Q_MVAR,
                Quantity.TAP_RATIO,
                Quantity.FROM_MW)) {
            double[] values = POINT.values(quantity);
            values[0] = Double.NaN;
            assertThat(check(NETWORK, POINT.toBuilder().set(quantity, values).build())
                            .maxViolationPu())
                    .as("%s", quantity)
                    .isInfinite();
        }
        assertThat(check(NETWORK, OperatingPoint.builder(NETWORK).build()).violations())
                .extracting(Violation::kind)
                .contains(Kind.ACTIVE_SHORTFALL, Kind.VOLTAGE_MIN);
        assertThat(check(
                                NETWORK,
                                POINT.toBuilder()
                                        .set(Quantity.FROM_MW, new double[] {49})
                                        .build())
                        .violations())
                .extracting(Violation::kind)
                .containsExactly(Kind.FLOW);
        assertThat(check(
                                NETWORK,
                                POINT.toBuilder()
                                        .set(Quantity.TAP_RATIO, new double[] {1.01})
                                        .build())
                        .violations())
                .extracting(Violation::kind)
                .contains(Kind.CONTROL);
    }
}
