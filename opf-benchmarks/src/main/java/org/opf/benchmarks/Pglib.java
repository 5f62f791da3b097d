package org.opf.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.opf.model.Network;
import org.opf.model.io.Networks;

/** A case of the PGLib-OPF library, with its published objective. */
record Pglib(String name, int buses, double objective) {
    private static final String PREFIX = "pglib_opf_case";
    private static final List<String> TIMED =
            List.of("1354_pegase", "2869_pegase", "6515_rte", "9241_pegase", "10000_goc");

    static List<Pglib> all() {
        try (Stream<String> lines = Files.lines(Benchmarks.shared("reference/pglib-opf.tsv"))) {
            return lines.skip(1)
                    .map(line -> line.split("\t", -1))
                    .map(cells -> new Pglib(
                            cells[0].substring(PREFIX.length()),
                            Integer.parseInt(cells[1]),
                            Double.parseDouble(cells[2])))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The five cases on which speed is compared. */
    static List<Pglib> timed() {
        return all().stream().filter(each -> TIMED.contains(each.name)).toList();
    }

    Path file() {
        return Benchmarks.shared("cases/pglib/" + PREFIX + name + ".m");
    }

    Network read() {
        return Networks.read(file());
    }
}
