package org.opf.linalg.internal;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one solve. The caller is lane 0, and item k always runs on lane k mod lanes, so a lane can own
 * scratch space. Sums are taken in an order that does not depend on the number of lanes. Calls do not nest.
 */
public final class Team implements AutoCloseable {
    /** Work on one item, with the lane's scratch space. */
    @FunctionalInterface
    public interface Task {
        void run(int lane, int item);
    }

    /** Work on the entries of vectors from one index up to another. */
    @FunctionalInterface
    public interface Pass {
        void run(int from, int to);
    }

    /** A pass that gives a number. */
    @FunctionalInterface
    public interface Measure {
        double of(int from, int to);
    }

    private static final int CHUNK = 1 << 13;
    /** Waking a parked thread takes as long as a small task, so it first waits awake. */
    private static final long AWAKE_NANOS = 200_000;

    private final Thread[] workers;
    private final int chunk;
    private final AtomicInteger finished = new AtomicInteger();
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final AtomicInteger round = new AtomicInteger();
    private volatile IntConsumer job = lane -> {};
    private volatile boolean closed;

    /** Starts the threads; {@link #close} ends them. */
    public Team(int lanes) {
        this(lanes, CHUNK);
    }

    private Team(int lanes, int chunk) {
        this.chunk = chunk;
        workers = new Thread[lanes - 1];
        for (int k = 0; k < workers.length; k++) {
            int lane = k + 1;
            workers[k] = new Thread(() -> serve(lane), "opf-lane-" + lane);
            workers[k].setDaemon(true);
        }
        for (Thread worker : workers) worker.start();
    }

    /** Only the caller, who takes each vector in one piece. It needs no closing. */
    public static Team alone() {
        return new Team(1, Integer.MAX_VALUE);
    }

    public int lanes() {
        return workers.length + 1;
    }

    public void forEach(int items, Task task) {
        onAllLanes(lane -> {
            for (int item = lane; item < items && failure.get() == null; item += lanes()) task.run(lane, item);
        });
    }

    /** After its own task, each item waits for its turn to commit, while the other lanes work ahead. */
    public void forEachInOrder(int items, Task task, Task commit) {
        AtomicInteger turn = new AtomicInteger();
        forEach(items, (lane, item) -> {
            task.run(lane, item);
            for (long since = System.nanoTime(); turn.get() != item; pause(since)) {
                if (failure.get() != null) return;
            }
            commit.run(lane, item);
            turn.set(item + 1);
        });
    }

    public void pass(int length, Pass pass) {
        if (length <= chunk) pass.run(0, length);
        else
            overChunks(length, (from, to) -> {
                pass.run(from, to);
                return 0;
            });
    }

    public double sum(int length, Measure measure) {
        if (length <= chunk) return measure.of(0, length);
        double sum = 0;
        for (double part : overChunks(length, measure)) sum += part;
        return sum;
    }

    /** The largest of measures that are not negative, or NaN if one is. */
    public double max(int length, Measure measure) {
        return length <= chunk ? measure.of(0, length) : Vectors.maxNorm(overChunks(length, measure));
    }

    public void copy(double[] source, double[] target) {
        pass(source.length, (from, to) -> System.arraycopy(source, from, target, from, to - from));
    }

    public void fill(double[] target, int length, double value) {
        pass(length, (from, to) -> Arrays.fill(target, from, to, value));
    }

    public double maxNorm(double[] values) {
        return max(values.length, (from, to) -> Vectors.maxNorm(values, from, to));
    }

    public double sumNorm(double[] values) {
        return sum(values.length, (from, to) -> Vectors.sumNorm(values, from, to));
    }

    public double dot(double[] a, double[] b) {
        return sum(a.length, (from, to) -> Vectors.dot(a, b, from, to));
    }

    /** {@code target += factor * source}. */
    public void addScaled(double[] target, double factor, double[] source) {
        pass(target.length, (from, to) -> {
            for (int i = from; i < to; i++) target[i] += factor * source[i];
        });
    }

    private double[] overChunks(int length, Measure measure) {
        double[] parts = new double[(length - 1) / chunk + 1];
        onAllLanes(lane -> {
            long end = (lane + 1L) * parts.length / lanes();
            for (int k = (int) ((long) lane * parts.length / lanes()); k < end; k++) {
                parts[k] = measure.of(k * chunk, k * chunk + Math.min(chunk, length - k * chunk));
            }
        });
        return parts;
    }

    private void onAllLanes(IntConsumer work) {
        job = work;
        finished.set(0);
        round.incrementAndGet();
        for (Thread worker : workers) LockSupport.unpark(worker);
        attempt(0);
        for (long since = System.nanoTime(); finished.get() < lanes(); ) pause(since);
        Throwable thrown = failure.getAndSet(null);
        if (thrown instanceof Error error) throw error;
        if (thrown instanceof RuntimeException exception) throw exception;
    }

    private void serve(int lane) {
        for (int served = 0; ; served++) {
            for (long since = System.nanoTime(); round.get() == served; ) {
                if (closed) return;
                if (System.nanoTime() - since < AWAKE_NANOS) Thread.onSpinWait();
                else LockSupport.park(this);
            }
            attempt(lane);
        }
    }

    private void attempt(int lane) {
        try {
            job.accept(lane);
        } catch (RuntimeException | Error e) {
            failure.compareAndSet(null, e);
        } finally {
            finished.incrementAndGet();
        }
    }

    private static void pause(long sinceNanos) {
        if (System.nanoTime() - sinceNanos < AWAKE_NANOS) Thread.onSpinWait();
        else LockSupport.parkNanos(20_000);
    }

    @Override
    public void close() {
        closed = true;
        for (Thread worker : workers) LockSupport.unpark(worker);
    }
}
