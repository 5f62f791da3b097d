package org.opf.ipm.internal.problem;

/** The places of a sparse matrix's entries, in the order in which their values will be written. */
public final class Entries {
    public final Ints rows = new Ints();
    public final Ints columns = new Ints();

    public void add(int row, int column) {
        rows.add(row);
        columns.add(column);
    }

    public int size() {
        return rows.size();
    }
}
