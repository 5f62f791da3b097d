package org.opf.multiperiod;

import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.opf.ipm.InteriorPointSolver;
import org.opf.ipm.ReusableSolver;
import org.opf.model.InvalidInputException;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.Profile;
import org.opf.model.SolveOptions;
import org.opf.model.Status;

/**
 * One independent OPF for each row of a profile, on all threads. Results are handed over as they come and then
 * forgotten, so memory does not grow with their number. They do not depend on the number of threads. Immutable.
 */
public final class Batch {
    /** Takes each scenario's result, in the profile's order and on the thread that runs the batch. */
    @FunctionalInterface
    public interface Listener {
        void onResult(int scenario, OpfResult result);
    }

    /** How many results a thread may work ahead, so that one slow scenario does not idle the others. */
    private static final int AHEAD = 8;

    private final OpfProblem base;
    private final Profile profile;
    private final SolveOptions options;
    private final InteriorPointSolver solver;

    private Batch(OpfProblem base, Profile profile, SolveOptions options, InteriorPointSolver solver) {
        this.base = base;
        this.profile = profile;
        this.options = options.toBuilder().listener(null).build();
        this.solver = solver;
    }

    /**
     * A batch. The options, with their limits, apply to each scenario; their listener is not called.
     *
     * @throws InvalidInputException if the problem, the profile and the options do not fit together
     */
    public static Batch of(OpfProblem base, Profile profile, SolveOptions options, InteriorPointSolver solver) {
        Batch batch = new Batch(base, profile, options, solver);
        // Bad input must show now, and not when half of the output has been written.
        solver.solve(
                batch.scenario(0), batch.options.toBuilder().maxIterations(0).build());
        return batch;
    }

    public Profile profile() {
        return profile;
    }

    private OpfProblem scenario(int row) {
        return base.toBuilder().network(profile.apply(base.network(), row)).build();
    }

    /** Solves every scenario, unless the calling thread is interrupted. */
    public BatchResult run(Listener listener) {
        long startNanos = System.nanoTime();
        Map<Status, Integer> counts = new EnumMap<>(Status.class);
        int threads = Math.min(options.threads(), profile.periods());
        ExecutorService pool = Executors.newFixedThreadPool(threads, task -> {
            Thread thread = new Thread(task, "opf-batch");
            thread.setDaemon(true);
            return thread;
        });
        Queue<ReusableSolver> idle = new ConcurrentLinkedQueue<>();
        Queue<Future<OpfResult>> pending = new ArrayDeque<>();
        Status status = Status.COMPLETED;
        try {
            for (int row = 0; row < profile.periods(); row++) {
                while (row + pending.size() < profile.periods() && pending.size() < (long) AHEAD * threads) {
                    int next = row + pending.size();
                    pending.add(pool.submit(() -> solve(next, idle)));
                }
                if (Thread.interrupted()) throw new InterruptedException();
                OpfResult result = pending.remove().get();
                counts.merge(result.status(), 1, Integer::sum);
                listener.onResult(row, result);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            status = Status.CANCELLED;
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) throw error;
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
        return new BatchResult(status, counts, (System.nanoTime() - startNanos) / 1e9);
    }

    private OpfResult solve(int row, Queue<ReusableSolver> idle) {
        ReusableSolver own = idle.poll();
        if (own == null) own = solver.reusable();
        OpfResult result = own.solve(scenario(row), options);
        idle.add(own);
        return result;
    }
}
