package org.opf.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.opf.model.Network;
import org.opf.model.Profile;
import org.opf.model.SolveOptions;
import org.opf.model.io.Studies;
import org.opf.model.io.internal.FileNames;
import picocli.CommandLine.Option;

/** The flags that the commands over a profile share. */
final class StudyOptions {
    @Option(
            names = "--profile",
            required = true,
            paramLabel = "FILE",
            description = "A CSV with a row for each period or scenario: load_scale and more.")
    private @Nullable Path profile;

    @Option(names = "--summary", description = "Leave each row's buses and generators out of the output.")
    boolean summary;

    @Option(names = "--tol", paramLabel = "X", description = "The tolerance; 1e-6 by default.")
    private double tolerance = SolveOptions.defaults().tolerance();

    @Option(
            names = "--max-iterations",
            paramLabel = "N",
            description = "For the schedule, or for each scenario; 500 by default.")
    private int maxIterations = SolveOptions.defaults().maxIterations();

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description = "For the schedule, or for each scenario; none by default.")
    private double timeLimitSeconds = Double.POSITIVE_INFINITY;

    @Option(
            names = "--progress",
            negatable = true,
            description = "Show the progress on standard error; on by default on a terminal.")
    @Nullable
    Boolean progress;

    Profile profile(Network network, PrintWriter err) {
        return Studies.readProfile(
                Objects.requireNonNull(profile), network, warning -> CaseArgument.warn(err, List.of(warning)));
    }

    /** Also refuses bad values of the shared flags. */
    SolveOptions.Builder options(RunOptions run) {
        if (run.out != null && !List.of("json", "csv").contains(FileNames.extension(run.out.toString()))) {
            throw Main.usage("--out " + run.out + ": the name must end in .json or .csv");
        }
        run.validate();
        if (!(timeLimitSeconds >= 0)) throw Main.usage("--time-limit must be 0 or more, not " + timeLimitSeconds);
        return Main.orUsage(() -> SolveOptions.builder()
                .tolerance(tolerance)
                .maxIterations(maxIterations)
                .threads(run.threads)
                .backend(run.backend)
                .timeLimit(
                        Double.isFinite(timeLimitSeconds) ? Duration.ofNanos((long) (timeLimitSeconds * 1e9)) : null));
    }
}
