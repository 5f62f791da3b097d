package org.opf.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.opf.ipm.BarrierRule;
import org.opf.ipm.InteriorPointSolver;
import org.opf.ipm.IpmOptions;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.OpfSolver;
import org.opf.model.SolveOptions;
import org.opf.model.io.Results;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code opf solve}. */
@Command(
        name = "solve",
        description = "Find the cheapest dispatch within the grid's limits.",
        sortOptions = false,
        footer = "%nExample: opf solve valley14 --out result.json")
final class SolveCommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private CaseArgument input = new CaseArgument();

    @Mixin
    private RunOptions run = new RunOptions();

    @Mixin
    private ModelOptions model = new ModelOptions();

    @Option(names = "--solver", paramLabel = "NAME", description = "ipm (default).")
    private String solverName = "ipm";

    @Option(
            names = "--kkt",
            paramLabel = "NAME",
            description = "block (default), augmented (default with --dc), condensed or hybrid.")
    private @Nullable String kkt;

    @Option(names = "--tol", paramLabel = "X", description = "The tolerance; 1e-6 by default.")
    private double tolerance = SolveOptions.defaults().tolerance();

    @Option(names = "--max-iterations", paramLabel = "N", description = "500 by default.")
    private int maxIterations = SolveOptions.defaults().maxIterations();

    @Option(names = "--time-limit", paramLabel = "SECONDS", description = "None by default.")
    private double timeLimitSeconds = Double.POSITIVE_INFINITY;

    @Option(names = "--warm-start", paramLabel = "RESULT.json", description = "Start from an earlier result.")
    private @Nullable Path warmStart;

    @Option(names = "--barrier", paramLabel = "NAME", description = "mehrotra (default), quality-function or monotone.")
    private String barrier = "mehrotra";

    @Option(names = "--curvature-test", description = "Regularise by the step's curvature, not the inertia.")
    private boolean curvatureTest;

    @Option(names = "--start", paramLabel = "NAME", description = "least-current (default), flat or random.")
    private String start = "least-current";

    @Option(names = "--seed", paramLabel = "N", description = "The seed of a random start.")
    private long seed;

    @Option(
            names = "--progress",
            negatable = true,
            description = "Show the iterations on standard error; on by default on a terminal.")
    private @Nullable Boolean progress;

    @Override
    public Integer call() {
        PrintWriter out = Objects.requireNonNull(spec).commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        run.validate();
        OpfSolver solver = solver();
        Network network = input.load(err);
        OpfProblem problem;
        SolveOptions.Builder options;
        try {
            problem = model.problem(network);
            options = options();
        } catch (IllegalArgumentException e) {
            throw Main.usage(String.valueOf(e.getMessage()));
        }
        if (warmStart != null) options.warmStart(Results.read(warmStart, network));
        Progress line = new Progress(err, progress);
        SolveOptions chosen = options.listener(line).build();
        OpfResult result = run.fastest(() -> solver.solve(problem, chosen), OpfResult::seconds);
        line.close();
        CaseArgument.warn(err, result.warnings());
        if (run.json) Results.writeJson(result, out);
        else new Summary(out).print(result);
        if (run.out != null) CaseArgument.warn(err, Results.write(result, run.out));
        return result.status().isSuccess() ? Main.SUCCESS : Main.FAILURE;
    }

    private OpfSolver solver() {
        if (!solverName.equalsIgnoreCase("ipm")) return OpfSolver.named(solverName);
        return new InteriorPointSolver(IpmOptions.builder()
                .curvatureTest(curvatureTest)
                .seed(seed)
                .barrierRule(RunOptions.choice("--barrier", barrier, BarrierRule.class))
                .start(RunOptions.choice("--start", start, IpmOptions.Start.class))
                .build());
    }

    private SolveOptions.Builder options() {
        if (!(timeLimitSeconds >= 0)) throw Main.usage("--time-limit must be 0 or more, not " + timeLimitSeconds);
        return SolveOptions.builder()
                .tolerance(tolerance)
                .maxIterations(maxIterations)
                .kkt(kkt)
                .backend(run.backend)
                .timeLimit(
                        Double.isFinite(timeLimitSeconds) ? Duration.ofNanos((long) (timeLimitSeconds * 1e9)) : null);
    }
}
