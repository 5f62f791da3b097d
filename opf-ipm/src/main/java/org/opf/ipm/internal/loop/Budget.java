package org.opf.ipm.internal.loop;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.opf.model.SolveOptions;
import org.opf.model.Status;

/** The iterations and time that one solve may use and has used, over all its runs of the loop. */
public final class Budget {
    /** Where time goes. */
    public enum Phase {
        SETUP,
        EVALUATION,
        FACTORIZATION,
        SOLVES,
        STEP,
        CHECK
    }

    private final SolveOptions options;
    private final long startNanos = System.nanoTime();
    private final double limitSeconds;
    private final long[] phaseNanos = new long[Phase.values().length];
    private long lapNanos = startNanos;
    private int iterations;

    public Budget(SolveOptions options) {
        this.options = options;
        Duration limit = options.timeLimit().orElse(null);
        limitSeconds = limit == null ? Double.POSITIVE_INFINITY : limit.toSeconds() + limit.toNanosPart() / 1e9;
    }

    /** Books the time since the last call to a phase. */
    @SuppressWarnings("EnumOrdinal")
    public void lap(Phase phase) {
        long now = System.nanoTime();
        phaseNanos[phase.ordinal()] += now - lapNanos;
        lapNanos = now;
    }

    void countIteration() {
        iterations++;
    }

    public int iterations() {
        return iterations;
    }

    public double seconds() {
        return (System.nanoTime() - startNanos) / 1e9;
    }

    /** Infinite without a time limit. */
    public double secondsLeft() {
        return limitSeconds - seconds();
    }

    public Map<String, Double> phaseSeconds() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        int k = 0;
        for (Phase phase : Phase.values()) seconds.put(phase.name().toLowerCase(Locale.ROOT), phaseNanos[k++] / 1e9);
        return seconds;
    }

    /** The reason to stop, if there is one. */
    @Nullable
    Status exhausted() {
        if (Thread.currentThread().isInterrupted()) return Status.CANCELLED;
        if (iterations >= options.maxIterations()) return Status.ITERATION_LIMIT;
        return seconds() >= limitSeconds ? Status.TIME_LIMIT : null;
    }
}
