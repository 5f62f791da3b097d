package org.opf.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Runs a benchmark by name. */
public final class Benchmarks {
    static final String LAUNCHER =
            Path.of(System.getProperty("opf.root", "."), "opf").toString();

    private Benchmarks() {}

    public static void main(String[] args) {
        Map<String, Runnable> all = new LinkedHashMap<>();
        all.put("peer", PeerComparison::run);

        all.put("pglib", Robustness::tolerances);
        all.put("starts", Robustness::starts);
        all.put("warm", Variations::warmStarts);
        all.put("features", Variations::features);
        all.put("secure-scaling", SecureStudies::scaling);
        all.put("secure-large", SecureStudies::large);
        all.put("read", Reading::run);
        all.put("schedule-peer", Schedules::peer);
        all.put("schedule-scaling", Schedules::scaling);
        all.put("schedule-year", Schedules::year);
        all.put("schedule-large", Schedules::large);
        Runnable chosen = args.length == 1 ? all.get(args[0]) : null;
        if (chosen == null) {
            System.err.println("usage: opf-benchmarks/run " + String.join("|", all.keySet()));
            System.exit(2);
        } else {
            chosen.run();
        }
    }

    /** A file in the folder of public grids, reference values and the peer. */
    static Path shared(String relative) {
        Path file = Path.of(System.getProperty("opf.shared", "../shared"))
                .resolve(relative)
                .normalize();
        if (!Files.exists(file))
            throw new IllegalStateException(file + " is missing; set OPF_SHARED to the folder of public grids");
        return file;
    }

    /** Prints a row of a Markdown table; numbers get three significant digits. */
    static void row(Object... cells) {
        System.out.println(Arrays.stream(cells)
                .map(cell -> cell instanceof Double number ? significant(number) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    private static String significant(double number) {
        return String.format(Locale.ROOT, Math.abs(number) >= 1000 ? "%.0f" : "%.3g", number);
    }

    static void header(String... titles) {
        row((Object[]) titles);
        System.out.println("|---".repeat(titles.length) + "|");
    }
}
