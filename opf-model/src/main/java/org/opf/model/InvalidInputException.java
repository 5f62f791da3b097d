package org.opf.model;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Input that cannot be used, with every fault that was found in it. */
public final class InvalidInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int FAULTS_IN_MESSAGE = 100;

    private final transient @Nullable List<Fault> faults;

    public InvalidInputException(List<Fault> faults) {
        super(describe(faults));
        this.faults = List.copyOf(faults);
    }

    public InvalidInputException(Fault fault) {
        this(List.of(fault));
    }

    /** All the faults. The message lists the first hundred. */
    public List<Fault> faults() {
        return faults == null ? List.of() : faults;
    }

    private static String describe(List<Fault> faults) {
        String listed =
                faults.stream().limit(FAULTS_IN_MESSAGE).map(Fault::toString).collect(Collectors.joining("\n"));
        int more = faults.size() - FAULTS_IN_MESSAGE;
        return more > 0 ? listed + "\nand " + more + " more faults" : listed;
    }
}
