package org.opf.powerflow.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;

/** Runs one task on several threads, none of which outlives the call. */
public final class Workers {
    private Workers() {}

    /** An interrupt of the caller is passed on to all the threads, and its flag stays set. A failure is rethrown. */
    public static void run(int threads, Runnable task) {
        if (threads <= 1) {
            task.run();
            return;
        }
        AtomicReference<Throwable> failure = new AtomicReference<>();
        List<Thread> workers = new ArrayList<>();
        for (int k = 0; k < threads; k++) {
            Thread worker = new Thread(task, "opf-screening-" + k);
            worker.setDaemon(true);
            worker.setUncaughtExceptionHandler((thread, thrown) -> failure.compareAndSet(null, thrown));
            workers.add(worker);
        }
        workers.forEach(Thread::start);
        joinAll(workers);
        if (failure.get() instanceof Error error) throw error;
        if (failure.get() instanceof RuntimeException exception) throw exception;
    }

    private static void joinAll(List<Thread> workers) {
        boolean interrupted = false;
        for (Thread worker : workers) {
            while (worker.isAlive()) {
                try {
                    worker.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                    workers.forEach(Thread::interrupt);
                }
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }
}
