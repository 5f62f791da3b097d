package org.opf.ipm.internal.opf;

import org.opf.ipm.internal.problem.ProblemBuilder;
import org.opf.model.DcLine;
import org.opf.model.Quantity;
import org.opf.model.internal.Grid;

/** The DC lines: one variable for the power taken, and one for the reactive power at each end. */
final class DcLines implements Part {
    final int[] taken;

    private final Grid grid;

    DcLines(Assembly assembly) {
        grid = assembly.grid;
        taken = new int[grid.dcLines()];
        for (int d = 0; d < taken.length; d++) add(assembly, d, grid.dcLine(d));
    }

    private void add(Assembly assembly, int d, DcLine line) {
        ProblemBuilder builder = assembly.builder;
        double base = assembly.base;
        int row = grid.dcLineRow[d];
        double leastMw = takenMw(line, line.minMw());
        double greatestMw = takenMw(line, line.maxMw());
        if (leastMw > greatestMw)
            assembly.faults.add(grid.network.fault(line, "its losses leave no transfer between Pmin and Pmax"));
        taken[d] = assembly.addBounded(leastMw, greatestMw, base);
        builder.addLinear(assembly.activeRow(grid.dcFromBus[d]), taken[d], 1);
        builder.addLinear(assembly.activeRow(grid.dcToBus[d]), taken[d], line.lossPerMw() - 1);
        builder.addConstant(assembly.activeRow(grid.dcToBus[d]), line.lossMw() / base);
        assembly.ledger.bounded(Quantity.DC_FROM_MW, Quantity.DC_MU_P_MIN, Quantity.DC_MU_P_MAX, row, taken[d], base);
        if (assembly.costs && line.cost().isPresent()) {
            Costs.add(
                    assembly,
                    taken[d],
                    line.cost().get(),
                    leastMw,
                    greatestMw,
                    cause -> grid.network.fault(line, cause));
        }
        if (!assembly.ac) return;
        int from = assembly.addBounded(line.minFromMvar(), line.maxFromMvar(), base);
        builder.addLinear(assembly.reactiveRow(grid.dcFromBus[d]), from, -1);
        assembly.ledger.bounded(
                Quantity.DC_FROM_MVAR, Quantity.DC_MU_Q_FROM_MIN, Quantity.DC_MU_Q_FROM_MAX, row, from, base);
        int to = assembly.addBounded(line.minToMvar(), line.maxToMvar(), base);
        builder.addLinear(assembly.reactiveRow(grid.dcToBus[d]), to, -1);
        assembly.ledger.bounded(Quantity.DC_TO_MVAR, Quantity.DC_MU_Q_TO_MIN, Quantity.DC_MU_Q_TO_MAX, row, to, base);
    }

    /** A negative limit applies to the power delivered. */
    private static double takenMw(DcLine line, double limitMw) {
        return limitMw >= 0 ? limitMw : (limitMw + line.lossMw()) / (1 - line.lossPerMw());
    }

    @Override
    public void write(PrimalDual from, Columns to) {
        for (int d = 0; d < taken.length; d++) {
            int row = grid.dcLineRow[d];
            to.of(Quantity.DC_TO_MW)[row] = grid.dcLine(d).deliveredMw(to.of(Quantity.DC_FROM_MW)[row]);
        }
    }
}
