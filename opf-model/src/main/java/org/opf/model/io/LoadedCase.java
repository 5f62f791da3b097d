package org.opf.model.io;

import java.util.List;
import org.opf.model.Network;

/** A network, and what its reader has to say about the file. Immutable. */
public final class LoadedCase {
    private final Network network;
    private final List<String> warnings;

    LoadedCase(Network network, List<String> warnings) {
        this.network = network;
        this.warnings = List.copyOf(warnings);
    }

    public Network network() {
        return network;
    }

    /** One sentence for each thing in the file that is not modelled or had to be assumed. */
    public List<String> warnings() {
        return warnings;
    }
}
