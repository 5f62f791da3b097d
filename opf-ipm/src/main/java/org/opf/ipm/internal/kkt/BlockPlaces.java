package org.opf.ipm.internal.kkt;

/** Where the 4x4 blocks of buses and branches begin. A branch's block has the rows of the bus whose own block is later. */
@SuppressWarnings("ArrayRecordComponent")
record BlockPlaces(int[] ofBus, int[] ofBranch) {}
