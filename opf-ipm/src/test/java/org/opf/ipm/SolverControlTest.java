package org.opf.ipm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.OpfSolver;
import org.opf.model.Quantity;
import org.opf.model.SolveOptions;
import org.opf.model.Status;
import org.opf.model.SyntheticGrids;
import org.opf.model.io.Results;

/** Options, limits, threads and warm starts. */
class SolverControlTest {
    private static final InteriorPointSolver SOLVER = new InteriorPointSolver();
    private static final Network NETWORK = SyntheticGrids.meshed(600, 7);
    private static final OpfProblem PROBLEM = OpfProblem.of(NETWORK);
    private static final OpfResult BASE = SOLVER.solve(PROBLEM).requireOptimal();

    private static OpfResult solve(SolveOptions.Builder options) {
        return SOLVER.solve(PROBLEM, options.build());
    }

    @Test
    void theServiceLoaderFindsIt() {
        assertThat(OpfSolver.named("ipm")).isInstanceOf(InteriorPointSolver.class);
        assertThatThrownBy(() -> OpfSolver.named("other")).hasMessageContaining("ipm");
    }

    @Test
    void eightThreadsOnOneNetworkGetTheSerialAnswer() throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(8);
        try {
            for (Future<OpfResult> result :
                    pool.invokeAll(Collections.<Callable<OpfResult>>nCopies(8, () -> SOLVER.solve(PROBLEM)))) {
                for (Quantity quantity : Quantity.values())
                    assertThat(result.get().point().values(quantity))
                            .isEqualTo(BASE.point().values(quantity));
            }
        } finally {
            pool.shutdown();
        }
    }

    @Test
    void limitsEndTheRunWithTheirStatus() {
        OpfResult stopped = solve(SolveOptions.builder().maxIterations(3));
        assertThat(stopped.status()).isEqualTo(Status.ITERATION_LIMIT);
        assertThat(stopped.iterations()).isEqualTo(3);
        assertThat(stopped.maxViolationPu()).isGreaterThan(1e-6);
        assertThat(solve(SolveOptions.builder().timeLimit(Duration.ZERO)).status())
                .isEqualTo(Status.TIME_LIMIT);
    }

    @Test
    void anInterruptCancels() {
        OpfResult result = solve(SolveOptions.builder().listener((iteration, objective, residuals) -> {
            if (iteration == 2) Thread.currentThread().interrupt();
        }));
        assertThat(Thread.interrupted()).isTrue();
        assertThat(result.status()).isEqualTo(Status.CANCELLED);
        assertThat(result.iterations()).isEqualTo(2);
    }

    @Test
    void theListenerHearsEveryIterateAndThePhasesAddUp() {
        List<Double> objectives = new ArrayList<>();
        OpfResult result = solve(SolveOptions.builder()
                .listener((iteration, objective, residuals) -> objectives.add(iteration, objective)));
        assertThat(objectives).hasSize(result.iterations() + 1);
        assertThat(objectives.get(result.iterations())).isCloseTo(result.objective(), withinPercentage(1e-4));
        assertThat(result.residuals().max()).isLessThanOrEqualTo(1e-6);
        assertThat(result.phaseSeconds()).containsKeys("setup", "evaluation", "factorization");
        assertThat(result.phaseSeconds().values().stream().mapToDouble(s -> s).sum())
                .isPositive()
                .isLessThanOrEqualTo(result.seconds());
    }

    @Test
    void aToleranceBelowRoundingEndsAcceptable() {
        OpfResult result = solve(SolveOptions.builder().tolerance(1e-15));
        assertThat(result.status()).isEqualTo(Status.ACCEPTABLE);
        assertThat(result.objective()).isCloseTo(BASE.objective(), withinPercentage(1e-4));
    }

    @Test
    void everyRuleStartAndTestReachesTheSameOptimum() {
        for (BarrierRule rule : BarrierRule.values()) {
            for (IpmOptions.Start start : IpmOptions.Start.values()) {
                IpmOptions options = IpmOptions.builder()
                        .barrierRule(rule)
                        .start(start)
                        .curvatureTest(start == IpmOptions.Start.FLAT)
                        .build();
                assertThat(new InteriorPointSolver(options)
                                .solve(PROBLEM)
                                .requireOptimal()
                                .objective())
                        .isCloseTo(BASE.objective(), withinPercentage(1e-4));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"augmented", "hybrid"})
    void theExactSystemsAgreeOnTheWholeModel(String kkt) {
        OpfProblem.Builder problem = OpfProblem.builder(Grids.everything())
                .controls(OpfProblem.Controls.CONTINUOUS)
                .constantPowerFactor(true);
        OpfResult result = SOLVER.solve(
                        problem.build(), Grids.TIGHT.toBuilder().kkt(kkt).build())
                .requireOptimal();
        assertThat(result.kkt()).isEqualTo(kkt);
        assertThat(result.objective()).isCloseTo(Grids.solve(problem).objective(), withinPercentage(1e-4));
    }

    @Test
    void theCondensedSystemReportsTheErrorOfItsRelaxation() {
        OpfResult result =
                solve(SolveOptions.builder().kkt("condensed").tolerance(1e-4)).requireOptimal();
        assertThat(result.maxViolationPu()).isBetween(1e-5, 1e-4);
        double reported = Double.parseDouble(result.warnings().get(0).replaceAll(".*about (\\S+) too low", "$1"));
        assertThat(reported).isCloseTo(BASE.objective() - result.objective(), withinPercentage(5));
    }

    @Test
    void unknownNamesAreRefused() {
        assertThatThrownBy(() -> solve(SolveOptions.builder().kkt("dense")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("hybrid");
        assertThatThrownBy(() -> solve(SolveOptions.builder().backend("cuda")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("cuda");
    }

    @Test
    void warmStartsFollowLoadAndOutagesOnOneAnalysis(@TempDir Path folder) {
        Results.write(BASE, folder.resolve("base.json"));
        ReusableSolver reusable = SOLVER.reusable();
        String tieLine = NETWORK.branches().stream()
                .filter(b -> b.ratingAMva() == 150)
                .findFirst()
                .orElseThrow()
                .id();
        for (Network.Builder changed : List.of(
                NETWORK.toBuilder().scaleLoads(1.01),
                NETWORK.toBuilder().changeBranch(tieLine, b -> b.inService(false)),
                NETWORK.toBuilder().changeGenerator("3", g -> g.inService(false)))) {
            OpfProblem problem = OpfProblem.of(changed.build());
            OpfResult cold = SOLVER.solve(problem).requireOptimal();
            OpfResult stored = Results.read(folder.resolve("base.json"), problem.network());
            OpfResult warm = reusable.solve(
                            problem, SolveOptions.builder().warmStart(stored).build())
                    .requireOptimal();
            assertThat(warm.objective()).isCloseTo(cold.objective(), withinPercentage(1e-4));
            assertThat(warm.iterations()).isLessThanOrEqualTo(cold.iterations() / 2);
        }
        assertThat(reusable.analyses()).isEqualTo(1);
    }

    @Test
    void aWarmStartAtTheOptimumHasLittleLeftToDo() {
        for (boolean dc : new boolean[] {false, true}) {
            OpfProblem problem =
                    OpfProblem.builder(Grids.bundled("valley14")).dc(dc).build();
            OpfResult again = SOLVER.solve(
                    problem,
                    SolveOptions.builder().warmStart(SOLVER.solve(problem)).build());
            assertThat(again.requireOptimal().iterations()).isLessThanOrEqualTo(3);
        }
    }

    @Test
    void aMisleadingWarmStartStillEndsAtTheOptimum() {
        OpfResult other = SOLVER.solve(OpfProblem.of(SyntheticGrids.meshed(500, 99)));
        assertThat(solve(SolveOptions.builder().warmStart(other))
                        .requireOptimal()
                        .objective())
                .isCloseTo(BASE.objective(), withinPercentage(1e-4));
    }

    /** A result has no column for a tie's multipliers, so a few steps go into finding them again. */
    @Test
    void theWholeModelStartsWarm() {
        OpfProblem problem = OpfProblem.builder(Grids.everything())
                .controls(OpfProblem.Controls.CONTINUOUS)
                .build();
        OpfResult cold = SOLVER.solve(problem);
        assertThat(SOLVER.solve(problem, SolveOptions.builder().warmStart(cold).build())
                        .requireOptimal()
                        .iterations())
                .isLessThanOrEqualTo(cold.iterations() / 2);
    }
}
