package org.opf.model.io;

import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.io.internal.Input;
import org.opf.model.io.internal.Report;
import org.opf.model.io.internal.document.CsvSink;
import org.opf.model.io.internal.document.JsonSink;
import org.opf.model.io.internal.document.NetworkFields;
import org.opf.model.io.internal.document.NetworkReader;
import org.opf.model.io.internal.matpower.CaseReader;
import org.opf.model.io.internal.matpower.CaseWriter;
import org.opf.model.io.internal.matpower.Script;
import org.slf4j.LoggerFactory;

/** Reads grids from MATPOWER {@code .m} files, gzipped or not. */
public final class Networks {
    private Networks() {}

    /**
     * Reads a case with the default options, and logs its warnings.
     *
     * @throws InvalidInputException with every fault, if the file is missing or cannot be used
     */
    public static Network read(Path file) {
        LoadedCase loaded = load(file, ReadOptions.defaults());
        for (String warning : loaded.warnings())
            LoggerFactory.getLogger(Networks.class).warn("{}", warning);
        return loaded.network();
    }

    /**
     * Reads a case, and returns its warnings instead of logging them.
     *
     * @throws InvalidInputException with every fault, if the file is missing or cannot be used
     */
    public static LoadedCase load(Path file, ReadOptions options) {
        return load(Input.of(file, options.maxBytes()), options);
    }

    /**
     * Reads a case from a stream, which is left open.
     *
     * @param name what messages call the stream; if it has no known extension, the content tells the format
     * @throws InvalidInputException with every fault, if the stream fails or cannot be used
     */
    public static LoadedCase load(InputStream stream, String name, ReadOptions options) {
        return load(Input.of(stream, name, options.maxBytes()), options);
    }

    /**
     * Writes a network in the format of the file's extension: {@code .m}, {@code .json} or {@code .csv}, which {@code
     * .gz} may follow. Reading the file gives an equal network. The file is replaced in full or not at all.
     *
     * @return a warning for each kind of data in a {@code .m} file that MATPOWER will ignore
     * @throws InvalidInputException if the extension is none of these
     * @throws UncheckedIOException if the file cannot be written
     */
    public static List<String> write(Network network, Path file) {
        return Output.write(
                file,
                network,
                out -> JsonSink.write(out, json -> NetworkFields.write(network, json)),
                out -> CsvSink.write(out, "network", csv -> NetworkFields.write(network, csv)),
                CaseWriter::writeCase);
    }

    private static LoadedCase load(Input input, ReadOptions options) {
        Report report = input.report();
        Charset codePage = options.charset().orElse(null);
        char[] text = input.text(codePage);
        Network network =
                switch (input.extension()) {
                    case "json" -> NetworkReader.fromJson(text, report);
                    case "csv" -> NetworkReader.fromCsv(input, codePage);
                    default -> CaseReader.read(Script.run(text, report), input.stem(), report);
                };
        return new LoadedCase(network, report.warnings());
    }
}
