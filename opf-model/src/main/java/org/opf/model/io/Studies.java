package org.opf.model.io;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.Profile;
import org.opf.model.Storage;
import org.opf.model.io.internal.Input;
import org.opf.model.io.internal.ProfileCsv;
import org.opf.model.io.internal.StorageCsv;
import org.opf.model.io.internal.matpower.MatReader;
import org.opf.model.io.internal.matpower.Script;
import org.opf.model.io.internal.matpower.StorageTable;

/**
 * Reads the data of a study over time. A file that cannot be used, or does not fit the network, throws {@link
 * InvalidInputException} with every fault. Each warning is one sentence.
 */
public final class Studies {
    private Studies() {}

    /** A CSV profile, with one row a period. */
    public static Profile readProfile(Path file, Network network, Consumer<String> warnings) {
        Input input = Input.of(file);
        Profile profile = ProfileCsv.read(input, network);
        input.report().warnings().forEach(warnings);
        return profile;
    }

    /** The stores in a CSV file, or those in service in the {@code mpc.storage} of a {@code .m} or {@code .mat} case. */
    public static List<Storage> readStorage(Path file, Network network, Consumer<String> warnings) {
        Input input = Input.of(file);
        List<Storage> stores =
                switch (input.extension()) {
                    case "m" ->
                        StorageTable.read(Script.run(input.text(null), input.report()), network, input.report());
                    case "mat" ->
                        StorageTable.read(
                                MatReader.read(input.bytes(), Input.DEFAULT_MAX_BYTES, input.report()),
                                network,
                                input.report());
                    default -> StorageCsv.read(input, network);
                };
        input.report().throwIfFaulty();
        input.report().warnings().forEach(warnings);
        return List.copyOf(stores);
    }
}
