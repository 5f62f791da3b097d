package org.opf.model.io;

import java.io.InputStream;
import java.nio.file.Path;
import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.io.internal.Input;
import org.opf.model.io.internal.matpower.CaseReader;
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

    private static LoadedCase load(Input input, ReadOptions options) {
        char[] text = input.text(options.charset().orElse(null));
        Network network = CaseReader.read(Script.run(text, input.report()), input.stem(), input.report());
        return new LoadedCase(network, input.report().warnings());
    }
}
