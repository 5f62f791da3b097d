package org.opf.ipm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opf.model.Branch;
import org.opf.model.Bus;
import org.opf.model.Cost;
import org.opf.model.Generator;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.Quantity;
import org.opf.model.SolveOptions;
import org.opf.model.Status;
import org.opf.model.SyntheticGrids;
import org.opf.model.nlp.Constraints;
import org.opf.model.nlp.EvaluationException;
import org.opf.model.nlp.Expr;
import org.opf.model.nlp.Nlp;
import org.opf.model.nlp.PatternModel;
import org.opf.model.nlp.Variables;

/** Users' own variables, costs and constraints, and the whole OPF written as patterns. */
class ExtensionsTest {
    private static OpfProblem.Builder twoBuses() {
        return OpfProblem.builder(Grids.twoBuses()
                .add(Grids.lossless("a", 1, 2).build())
                .add(Grids.lossless("b", 1, 2).build())
                .build());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anInterfaceLimit(boolean dc) {
        OpfResult result = Grids.solve(twoBuses()
                .dc(dc)
                .extend(model -> model.constraints("interface", 1)
                        .atMost(70)
                        .add(2, i -> 0, model.grid(Quantity.FROM_MW).each())));
        assertThat(result.objective()).isCloseTo(700 + 1500, within(1e-4));
        assertThat(result.customMultipliers().get("interface").get(0)).isCloseTo(40, within(1e-4));
    }

    @Test
    void aReserveWithItsOwnVariablesAndCost() {
        OpfResult result = Grids.solve(twoBuses().extend(model -> {
            Variables reserve = model.variables("reserve", 2).between(i -> 0, i -> i == 0 ? 500 : 20);
            model.constraints("headroom", 2)
                    .atMost(500)
                    .add(model.grid(Quantity.P_MW).each().plus(reserve.each()));
            model.constraints("total", 1).atLeast(450).add(2, i -> 0, reserve.each());
            model.minimize("holding", 2, reserve.each().times(2));
        }));
        assertThat(result.customVariables().get("reserve").get(0)).isCloseTo(430, within(1e-4));
        assertThat(result.objective()).isCloseTo(70 * 10 + 30 * 50 + 900, within(1e-3));
        assertThat(result.customMultipliers().get("total").get(0)).isCloseTo(-42, within(1e-4));
    }

    @Test
    void anAngleIsCountedFromTheReference() {
        Network network = twoBuses().build().network().toBuilder()
                .changeBus(1, b -> b.angleDeg(30))
                .build();
        OpfResult result = Grids.solve(OpfProblem.builder(network)
                .extend(model -> model.constraints("angle", 1)
                        .equalTo(29)
                        .add(model.grid(Quantity.VA_DEG).at(1))));
        assertThat(result.generator("cheap").pMw()).isCloseTo(2420 * Math.sin(Math.toRadians(1)), within(1e-4));
    }

    /** A cap at its multiplier is a tax of that size, which needs no extension. */
    @ParameterizedTest
    @ValueSource(strings = {"block", "augmented", "hybrid"})
    void anEmissionsCapEqualsATax(String kkt) {
        Network network = SyntheticGrids.meshed(480, 3);
        IntToDoubleFunction tonnesPerMwh = g -> g % 2 == 0 ? 0.9 : 0.4;
        OpfProblem capped = OpfProblem.builder(network)
                .extend(model -> model.constraints("cap", 1)
                        .atMost(5800)
                        .add(
                                network.generators().size(),
                                g -> 0,
                                model.grid(Quantity.P_MW).each().times(Expr.data(tonnesPerMwh))))
                .build();
        OpfResult result = new InteriorPointSolver()
                .solve(capped, SolveOptions.builder().kkt(kkt).build())
                .requireOptimal();
        double tax = result.customMultipliers().get("cap").get(0);
        assertThat(tax).isGreaterThan(1);
        Network.Builder taxed = network.toBuilder();
        for (int g = 0; g < network.generators().size(); g++) {
            double[] cost = network.generators().get(g).cost().orElseThrow().coefficients();
            cost[1] += tax * tonnesPerMwh.applyAsDouble(g);
            taxed.changeGenerator(network.generators().get(g).id(), unit -> unit.cost(Cost.polynomial(cost)));
        }
        assertThat(Grids.solve(taxed).objective() - tax * 5800).isCloseTo(result.objective(), withinPercentage(1e-4));
    }

    @Test
    void minimumLossesAsAPatternMatchTheBuiltInObjective() {
        Network network = SyntheticGrids.meshed(60, 2);
        Network.Builder free = network.toBuilder();
        for (Generator unit : network.generators()) free.changeGenerator(unit.id(), g -> g.cost(Cost.linear(0)));
        OpfResult own = Grids.solve(OpfProblem.builder(free.build())
                .extend(model -> model.minimize(
                        "losses",
                        network.branches().size(),
                        model.grid(Quantity.FROM_MW)
                                .each()
                                .plus(model.grid(Quantity.TO_MW).each()))));
        assertThat(own.objective())
                .isCloseTo(
                        Grids.solve(OpfProblem.builder(network).objective(OpfProblem.Objective.LOSSES))
                                .lossesMw(),
                        within(1e-4));
    }

    @Test
    void anImpossibleConstraintIsBlamedByName() {
        OpfResult result = Grids.attempt(twoBuses()
                .extend(model -> model.constraints("cap", 1)
                        .atMost(80)
                        .add(2, i -> 0, model.grid(Quantity.P_MW).each())));
        assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
        assertThat(result.relaxations()).singleElement().satisfies(found -> {
            assertThat(found.element()).isEqualTo("cap[0]");
            assertThat(found.amount()).isCloseTo(20, within(1e-2));
        });
    }

    @Test
    void aTermThatIsUndefinedOrThrowsIsNamed() {
        OpfResult result = Grids.attempt(twoBuses()
                .extend(model -> model.minimize(
                        "fee", 2, model.grid(Quantity.P_MW).each().minus(1000).log())));
        assertThat(result.status()).isEqualTo(Status.NUMERICAL_FAILURE);
        assertThat(result.message()).contains("objective term 'fee', item 0 is NaN");
        DoubleUnaryOperator broken = x -> {
            throw new ArithmeticException("no tariff");
        };
        assertThatThrownBy(() -> Grids.attempt(twoBuses()
                        .extend(model -> model.constraints("rule", 2)
                                .add(model.grid(Quantity.P_MW).each().apply(broken, broken, broken)))))
                .isInstanceOf(EvaluationException.class)
                .hasMessageContainingAll("constraint 'rule'", "no tariff");
    }

    @Test
    void acOpfWrittenWithPatternsMatchesTheBuiltInModel() {
        Network network = SyntheticGrids.meshed(300, 4);
        NlpResult patterns = new InteriorPointSolver().solve(acOpf(network), Grids.TIGHT);
        OpfResult builtIn = Grids.solve(network);
        assertThat(patterns.status()).isEqualTo(Status.OPTIMAL);
        assertThat(patterns.objective()).isCloseTo(builtIn.objective(), withinPercentage(1e-5));
        for (int i = 0; i < 300; i++)
            assertThat(patterns.constraintMultipliers()[i] / 100)
                    .isCloseTo(builtIn.bus(i + 1).pricePerMwh(), within(1e-3));
    }

    private static Nlp acOpf(Network network) {
        List<Bus> buses = network.buses();
        List<Generator> units = network.generators();
        List<Branch> branches = network.branches();
        PatternModel model = new PatternModel();
        Variables angle = model.variables("angle", buses.size()).between(i -> i == 0 ? 0 : -9, i -> i == 0 ? 0 : 9);
        Variables v = model.variables("v", buses.size())
                .between(i -> buses.get(i).minVoltagePu(), i -> buses.get(i).maxVoltagePu())
                .startAt(i -> 1);
        Variables p = model.variables("p", units.size())
                .between(g -> 0, g -> units.get(g).maxPMw() / 100);
        Variables q = model.variables("q", units.size())
                .between(g -> units.get(g).minQMvar() / 100, g -> units.get(g).maxQMvar() / 100);
        IntFunction<Expr> coefficient =
                k -> Expr.data(g -> units.get(g).cost().orElseThrow().coefficients()[k] * Math.pow(100, k));
        model.minimize(
                "cost",
                units.size(),
                p.each().times(coefficient.apply(1)).plus(p.each().square().times(coefficient.apply(2))));
        Constraints active = model.constraints("P", buses.size())
                .equalTo(0)
                .add(Expr.data(i -> buses.get(i).loadMw() / 100))
                .add(units.size(), g -> units.get(g).bus() - 1, p.each().negate());
        Constraints reactive = model.constraints("Q", buses.size())
                .equalTo(0)
                .add(Expr.data(i -> buses.get(i).loadMvar() / 100)
                        .minus(v.each()
                                .square()
                                .times(Expr.data(i -> buses.get(i).shuntMvar() / 100))))
                .add(units.size(), g -> units.get(g).bus() - 1, q.each().negate());
        Expr r = Expr.data(b -> branches.get(b).resistancePu());
        Expr x = Expr.data(b -> branches.get(b).reactancePu());
        Expr z2 = r.square().plus(x.square());
        IntUnaryOperator[] bus = {
            b -> branches.get(b).fromBus() - 1, b -> branches.get(b).toBus() - 1
        };
        Expr[] u = {v.at(bus[0]).dividedBy(Expr.data(b -> branches.get(b).tapRatio())), v.at(bus[1])};
        for (int end = 0; end < 2; end++) {
            Expr d = angle.at(bus[end]).minus(angle.at(bus[1 - end]));
            Expr along = u[end].square().minus(u[0].times(u[1]).times(d.cos()));
            Expr across = u[0].times(u[1]).times(d.sin());
            Expr flowP = r.times(along).plus(x.times(across)).dividedBy(z2);
            Expr flowQ = x.times(along)
                    .minus(r.times(across))
                    .dividedBy(z2)
                    .minus(u[end].square().times(Expr.data(b -> branches.get(b).chargingPu() / 2)));
            active.add(branches.size(), bus[end], flowP);
            reactive.add(branches.size(), bus[end], flowQ);
            model.constraints("rating" + end, branches.size())
                    .atMost(1)
                    .add(flowP.square()
                            .plus(flowQ.square())
                            .dividedBy(Expr.data(b -> branches.get(b).ratingAMva() / 100)
                                    .square()));
        }
        return model.toNlp();
    }
}
