package org.opf.model.io.internal.matpower;

/** One row of a change table. {@code place} is a row of the case from 1, 0 for all rows, or an area's number. */
record Change(int line, Target target, boolean byArea, int place, int column, Operation operation, double value) {
    /** What is changed. */
    enum Target {
        BUS,
        GENERATOR,
        BRANCH,
        LOAD,
        COST
    }

    /** In the order of CT_REP, CT_REL and CT_ADD. */
    enum Operation {
        SET,
        MULTIPLY,
        ADD
    }

    static final int SCALE_COST = -1;
    static final int SCALE_POWER = -2;

    double appliedTo(double old) {
        return switch (operation) {
            case SET -> value;
            case MULTIPLY -> old * value;
            case ADD -> old + value;
        };
    }

    boolean switchesOff() {
        boolean status = (target == Target.GENERATOR && column == 8) || (target == Target.BRANCH && column == 11);
        return status && operation != Operation.ADD && value == 0;
    }

    /** The columns that MATPOWER lets a change table touch. */
    boolean hasValidColumn() {
        return switch (target) {
            case BUS -> (column >= 3 && column <= 6) || column == 12 || column == 13;
            case GENERATOR -> column == 4 || column == 5 || (column >= 8 && column <= 21);
            case BRANCH -> column >= 3 && column <= 13;
            case LOAD -> column != 0 && column >= -6 && column <= 6;
            case COST -> column > 0 || ((column == SCALE_COST || column == SCALE_POWER) && operation != Operation.SET);
        };
    }
}
