package org.opf.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Our command line beside the Ipopt peer, each as a process of its own, one after the other. */
final class PeerComparison {

    private PeerComparison() {}

    private record Run(double seconds, double processSeconds, int iterations, double objective, double violationPu) {}

    static void run() {
        Map<Pglib, Run> peers = new LinkedHashMap<>();
        defaultSolver(peers);
        System.out.println();
        otherKktSystems(peers);
    }

    private static void defaultSolver(Map<Pglib, Run> peers) {
        ours("triangle3"); // builds, if need be
        Benchmarks.header(
                "Case", "Ipopt s", "Iterations", "opf s", "Iterations", "Ratio", "Ipopt process s", "opf process s");
        double logRatios = 0;
        for (Pglib each : Pglib.timed()) {
            Run peer = peer(each);
            peers.put(each, peer);
            Run warm = ours(each.file().toString(), "--repeat", "8");
            Run first = ours(each.file().toString());
            logRatios += Math.log(peer.seconds / warm.seconds);
            Benchmarks.row(
                    each.name(),
                    peer.seconds,
                    peer.iterations,
                    warm.seconds,
                    warm.iterations,
                    peer.seconds / warm.seconds,
                    peer.processSeconds,
                    first.processSeconds);
        }
        Benchmarks.row(
                "Geometric mean",
                "",
                "",
                "",
                "",
                Math.exp(logRatios / Pglib.timed().size()),
                "",
                "");
    }

    private static void otherKktSystems(Map<Pglib, Run> peers) {
        Benchmarks.header(
                "Case",
                "System",
                "Tolerance",
                "Seconds",
                "Iterations",
                "Ratio to Ipopt",
                "Cost over block's",
                "Violation pu");
        for (Map.Entry<Pglib, Run> entry : peers.entrySet()) {
            Pglib each = entry.getKey();
            Run peer = entry.getValue();
            double blockObjective = ours(each.file().toString()).objective;
            for (String kkt : List.of("augmented", "hybrid", "condensed")) {
                String tolerance = kkt.equals("condensed") ? "1e-4" : "1e-6";
                Run run = ours(each.file().toString(), "--repeat", "8", "--kkt", kkt, "--tol", tolerance);

                Benchmarks.row(
                        each.name(),
                        kkt,
                        tolerance,
                        run.seconds,
                        run.iterations,
                        peer.seconds / run.seconds,
                        String.format(Locale.ROOT, "%.0e", run.objective / blockObjective - 1),
                        String.format(Locale.ROOT, "%.0e", run.violationPu));
            }
        }
    }

    /** The faster of Ipopt's two barrier rules. The second gets no more time than the first took. */
    private static Run peer(Pglib each) {
        String peer = Benchmarks.shared("peer/run").toString();
        run(List.of(peer, Pglib.all().get(0).file().toString())); // compiles, if need be
        Run best = null;
        for (String rule : List.of("monotone", "adaptive")) {
            String limit = best == null ? "600" : String.valueOf(best.seconds + 1);
            Run run = run(List.of(peer, each.file().toString(), "--tol", "1e-6", "--mu", rule, "--seconds", limit))
                    .orElse(null);
            if (run != null && (best == null || run.seconds < best.seconds)) best = run;
        }
        return Objects.requireNonNull(best, "the peer did not solve " + each.name());
    }

    private static Run ours(String... arguments) {
        List<String> command = new ArrayList<>(List.of(Benchmarks.LAUNCHER, "solve", "--json"));
        command.addAll(List.of(arguments));
        return run(command).orElseThrow(() -> new IllegalStateException("not optimal: " + command));
    }

    /** Empty unless the run ends optimal. */
    private static Optional<Run> run(List<String> command) {
        try {
            long start = System.nanoTime();
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            process.waitFor();
            double processSeconds = (System.nanoTime() - start) / 1e9;
            if (!field(output, "status").equals("optimal")) return Optional.empty();
            return Optional.of(new Run(
                    number(output, "seconds"),
                    processSeconds,
                    (int) number(output, "iterations"),
                    number(output, "objective"),
                    number(output, "maxViolationPu")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private static double number(String output, String name) {
        return Double.parseDouble(field(output, name));
    }

    /** Reads both the peer's name=value and our JSON. */
    private static String field(String output, String name) {
        Matcher matcher =
                Pattern.compile("\\b" + name + "\"? *[=:] *\"?([\\w.+-]+)").matcher(output);
        return matcher.find() ? matcher.group(1) : "NaN";
    }
}
