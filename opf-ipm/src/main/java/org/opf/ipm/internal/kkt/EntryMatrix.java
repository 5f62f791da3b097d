package org.opf.ipm.internal.kkt;

/** A KKT matrix as a list of single entries, for the solvers that know no blocks. Entry u is unknown u's diagonal. */
interface EntryMatrix {
    /** The problem's number for each unknown here. */
    int[] unknowns();

    boolean isRow(int u);

    int[] rows();

    int[] columns();

    /** Always the same array, which {@link #assemble} fills. */
    double[] values();

    void assemble();
}
