package org.opf.ipm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opf.model.InvalidInputException;
import org.opf.model.SolveOptions;
import org.opf.model.Status;
import org.opf.model.nlp.Expr;
import org.opf.model.nlp.PatternModel;
import org.opf.model.nlp.Variables;

class GeneralProblemsTest {
    private static NlpResult solve(PatternModel model) {
        return new InteriorPointSolver().solve(model.toNlp(), Grids.TIGHT);
    }

    @TestFactory
    Stream<DynamicTest> publishedOptimaUnderEveryRule() {
        return Stream.of(BarrierRule.values())
                .flatMap(rule -> StandardProblems.numbers()
                        .mapToObj(number -> DynamicTest.dynamicTest(rule + " " + number, () -> {
                            StandardProblems problem = new StandardProblems(number);
                            NlpResult result = new InteriorPointSolver(IpmOptions.builder()
                                            .barrierRule(rule)
                                            .build())
                                    .solve(problem.model.toNlp(), Grids.TIGHT);
                            assertThat(result.status())
                                    .as("%s %d: %s", rule, number, result)
                                    .isIn(Status.OPTIMAL, number == 13 ? Status.ACCEPTABLE : Status.OPTIMAL);
                            // Problem 13 ends in a cusp without multipliers, where a violation of 1e-8 is worth twice
                            // its cube root.
                            double error =
                                    number == 13 ? 2 * Math.cbrt(1e-8) : 1e-6 * Math.max(1, Math.abs(problem.optimum));
                            assertThat(result.objective())
                                    .as("%s %d", rule, number)
                                    .isCloseTo(problem.optimum, within(error));
                            assertThat(result.maxViolation()).isLessThanOrEqualTo(1e-8);
                        })));
    }

    @ParameterizedTest
    @CsvSource({"augmented, true, 1e-6", "hybrid, false, 1e-6", "condensed, false, 1e-4"})
    void theOtherSystemsAndTheCurvatureTest(String kkt, boolean curvatureTest, double tolerance) {
        InteriorPointSolver solver = new InteriorPointSolver(
                IpmOptions.builder().curvatureTest(curvatureTest).build());
        for (int number : new int[] {7, 14, 39, 43, 71, 76}) {
            StandardProblems problem = new StandardProblems(number);
            NlpResult result = solver.solve(
                    problem.model.toNlp(),
                    SolveOptions.builder().kkt(kkt).tolerance(tolerance).build());
            assertThat(result.status()).as("%d", number).isEqualTo(Status.OPTIMAL);
            assertThat(result.objective()).as("%d", number).isCloseTo(problem.optimum, within(10 * tolerance));
        }
    }

    @Test
    void aRepeatedEqualityIsNoObstacle() {
        StandardProblems problem = new StandardProblems(71);
        assertThat(solve(problem.zero(problem.squares(2, 2, 2, 2).minus(80)).model)
                        .objective())
                .isCloseTo(problem.optimum, within(1e-6));
    }

    @Test
    void infeasibleVariants() {
        StandardProblems ball = new StandardProblems(43);
        StandardProblems sphere = new StandardProblems(71);
        StandardProblems planes = new StandardProblems(35);
        StandardProblems lines = new StandardProblems(14);
        for (StandardProblems problem : List.of(
                ball.positive(ball.linear(1, 1).minus(20)),
                sphere.positive(sphere.linear(1, 1, 1, 1).minus(15)),
                planes.positive(planes.linear(1, 1, 1).minus(4)),
                lines.zero(lines.linear(1, -2)))) {
            NlpResult result = solve(problem.model);
            assertThat(result.status()).as("%d: %s", problem.number, result).isEqualTo(Status.INFEASIBLE);
            assertThat(result.maxViolation()).isGreaterThan(0.1);
        }
    }

    /** Waechter and Biegler (2000): from here, no step that keeps to the linearised constraints and the bounds gets through. The second row is weighted so that the violation has no false minimum. */
    @Test
    void restorationRescuesAJammedRun() {
        PatternModel model = new PatternModel();
        Variables x = model.variables("x", 3)
                .between(i -> i == 0 ? Double.NEGATIVE_INFINITY : 0, i -> Double.POSITIVE_INFINITY)
                .startAt(i -> i == 0 ? -2 : 1);
        model.minimize("f", 1, x.at(0));
        model.constraints("a", 1).equalTo(1).add(x.at(0).square().minus(x.at(1)));
        model.constraints("b", 1).equalTo(1.5).add(x.at(0).minus(x.at(2)).times(3));
        assertThat(solve(model).x()).containsExactly(new double[] {1, 0, 0.5}, within(1e-6));
    }

    /** Powell's example of the Maratos effect: the full step raises both the objective and the violation. */
    @Test
    void secondOrderCorrectionKeepsConvergenceFast() {
        PatternModel model = new PatternModel();
        Variables x = model.variables("x", 2).startAt(i -> i == 0 ? Math.cos(0.5) : Math.sin(0.5));
        model.minimize("circle", 2, x.each().square().times(2));
        model.minimize("slope", 1, x.at(0).negate());
        model.constraints("on", 1).equalTo(1).add(2, i -> 0, x.each().square());
        NlpResult result = solve(model);
        assertThat(result.x()).containsExactly(new double[] {1, 0}, within(1e-7));
        assertThat(result.constraintMultipliers()[0]).isCloseTo(-1.5, within(1e-7));
        assertThat(result.iterations()).isLessThanOrEqualTo(6);
    }

    @Test
    void aStepIntoUndefinedGroundIsShortened() {
        PatternModel model = new PatternModel();
        Expr x = model.variables("x", 1).startAt(i -> 10).each();
        model.minimize("f", 1, x.minus(x.log()));
        assertThat(solve(model).x()[0]).isCloseTo(1, within(1e-7));
    }

    @Test
    void anUnboundedProblemDivergesAndCrossedBoundsAreRefused() {
        PatternModel model = new PatternModel();
        Variables x = model.variables("x", 1).between(0, Double.POSITIVE_INFINITY);
        model.minimize("f", 1, x.each().negate());
        assertThat(solve(model).status()).isEqualTo(Status.DIVERGED);
        x.between(0, 3);
        assertThat(solve(model).boundMultipliers()[0]).isCloseTo(1, within(1e-7));
        x.between(3, 0);
        assertThatThrownBy(() -> solve(model))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("x[0]");
    }
}
