package org.opf.model.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;

/** The folder of public grids and reference values, which is not part of the project. */
public final class Shared {
    private static final Path ROOT =
            Path.of(System.getProperty("opf.shared", "../../shared")).normalize();

    private Shared() {}

    /** A file in the folder. If the folder is missing, the calling test is skipped with a visible message. */
    public static Path path(String relative) {
        if (!Files.isDirectory(ROOT.resolve("cases"))) {
            String message = "SKIPPED: " + relative + " needs the public grids at " + ROOT + " (set -Dopf.shared)";
            System.err.println(message);
            Assumptions.abort(message);
        }
        return ROOT.resolve(relative);
    }

    /** The rows of a table in {@code reference/}, each by column name. */
    public static List<Map<String, String>> table(String name) {
        try {
            List<String> lines = Files.readAllLines(path("reference/" + name));
            String[] header = lines.get(0).split("\t");
            List<Map<String, String>> rows = new ArrayList<>();
            for (String line : lines.subList(1, lines.size())) {
                String[] cells = line.split("\t");
                Map<String, String> row = new LinkedHashMap<>();
                for (int k = 0; k < cells.length; k++) row.put(header[k], cells[k]);
                rows.add(row);
            }
            return rows;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
