package org.opf.ipm;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import org.opf.model.io.Results;
import org.opf.model.io.internal.AtomicFiles;
import org.opf.model.io.internal.FileNames;
import org.opf.model.io.internal.document.CsvSink;
import org.opf.model.io.internal.document.JsonSink;
import org.opf.model.io.internal.document.ResultFields;
import org.opf.model.io.internal.document.Sink;

/** Writes a security study: the fields of the intact grid's result, and a table of the outages. */
final class SecureFields {
    private SecureFields() {}

    static List<String> write(SecureResult result, Path file) {
        switch (FileNames.extension(file.toString())) {
            case "json" -> AtomicFiles.write(file, out -> JsonSink.write(out, json -> json(result, json)));
            case "csv" ->
                AtomicFiles.write(
                        file,
                        out -> CsvSink.write(out, "result", csv -> {
                            totals(result, csv);
                            ResultFields.writeFlat(result.intact(), csv);
                            outages(result, csv);
                        }));
            default -> {
                return Results.write(result.intact(), file);
            }
        }
        return List.of();
    }

    static void writeJson(SecureResult result, Writer out) {
        try {
            JsonSink.write(out, json -> json(result, json));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void json(SecureResult result, JsonSink out) throws IOException {
        ResultFields.writeJson(result.intact(), out);
        totals(result, out);
        outages(result, out);
    }

    private static void totals(SecureResult result, Sink out) throws IOException {
        out.outcome("costOfSecurity", result.costOfSecurity());
        out.whole("rounds", result.rounds());
    }

    private static void outages(SecureResult result, Sink out) throws IOException {
        out.startTable("outages", "outage");
        for (OutageCheck check : result.outages()) {
            out.startRow();
            out.text("label", check.outage().label());
            out.text("status", check.verdict().label());
            out.flag("included", check.included());
            out.flag("binding", check.binding());
            out.outcome("maxViolationPu", check.maxViolationPu());
            out.outcome("lostLoadMw", check.lostLoadMw());
            out.outcome("penalty", check.penalty());
            out.whole("violationCount", check.exceeded().size());
            out.text(
                    "worst",
                    check.exceeded().isEmpty() ? "" : check.exceeded().get(0).toString());
            out.endRow();
        }
        out.endTable();
    }
}
