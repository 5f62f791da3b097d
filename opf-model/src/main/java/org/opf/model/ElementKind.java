package org.opf.model;

/** The tables of a {@link Network}. */
public enum ElementKind {
    BUS,
    GENERATOR,
    BRANCH,
    DC_LINE;

    /** How many elements of this kind a network has. */
    public int count(Network network) {
        return switch (this) {
            case BUS -> network.buses().size();
            case GENERATOR -> network.generators().size();
            case BRANCH -> network.branches().size();
            case DC_LINE -> network.dcLines().size();
        };
    }
}
