package org.opf.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.opf.ipm.InteriorPointSolver;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.SyntheticGrids;
import org.opf.model.io.Networks;

/** The time to read a MATPOWER file: beside its OPF, and as the file grows tenfold. */
final class Reading {
    private static final int ROUNDS = 10;
    private static final int BUSES = 14_000;

    private Reading() {}

    static void run() {
        Benchmarks.header("Task", "MB", "First, ms", "Least, ms");
        try {
            Path file = Benchmarks.shared("cases/matpower/case13659pegase.m");
            read("read case13659pegase", file);
            solve(Networks.read(file));
            double once = readGenerated(BUSES);
            double tenfold = readGenerated(10 * BUSES);
            Benchmarks.row("ratio of the last two", "", "", tenfold / once);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void solve(Network network) {
        OpfResult first = new InteriorPointSolver().solve(OpfProblem.of(network));
        OpfResult second = new InteriorPointSolver().solve(OpfProblem.of(network));
        double least = Math.min(first.seconds(), second.seconds());
        Benchmarks.row("its OPF (" + first.status().label() + ")", "", 1e3 * first.seconds(), 1e3 * least);
    }

    private static double readGenerated(int buses) throws IOException {
        Path file = Files.createTempFile("grid", ".m");
        try {
            Networks.write(SyntheticGrids.meshed(buses, 1), file);
            return read("read " + buses + " generated buses", file);
        } finally {
            Files.delete(file);
        }
    }

    private static double read(String task, Path file) throws IOException {
        double firstMs = 0;
        double leastMs = Double.POSITIVE_INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            long start = System.nanoTime();
            Networks.read(file);
            double ms = 1e-6 * (System.nanoTime() - start);
            if (round == 0) firstMs = ms;
            leastMs = Math.min(leastMs, ms);
        }
        Benchmarks.row(task, 1e-6 * Files.size(file), firstMs, leastMs);
        return leastMs;
    }
}
