package org.opf.examples;

import java.nio.file.Path;
import java.util.List;
import org.opf.ipm.InteriorPointSolver;
import org.opf.model.Generator;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.Quantity;
import org.opf.model.io.Networks;
import org.opf.model.nlp.Expr;
import org.opf.model.nlp.OpfExtension;
import org.opf.model.nlp.Variables;

/** Adds an interface limit and a reserve to an OPF. */
public final class ExtendOpf {
    private ExtendOpf() {}

    public static void main(String[] args) {
        Network grid = Networks.read(Path.of("data/valley14.m"));
        int[] corridor = {grid.branchIndex("4"), grid.branchIndex("5")};
        List<Generator> units = grid.generators();
        OpfExtension rules = model -> {
            Expr flowMw = model.grid(Quantity.FROM_MW).at(i -> corridor[i]);
            model.constraints("corridor", 1).atMost(150).add(corridor.length, i -> 0, flowMw);

            Variables reserveMw = model.variables("reserve", units.size())
                    .between(i -> 0, i -> units.get(i).inService() ? 30 : 0);
            Expr headroomMw = Expr.data(i -> units.get(i).maxPMw())
                    .minus(model.grid(Quantity.P_MW).each());
            model.constraints("headroom", units.size()).atLeast(0).add(headroomMw.minus(reserveMw.each()));
            model.constraints("total", 1).atLeast(100).add(units.size(), i -> 0, reserveMw.each());
            model.minimize("holding", units.size(), reserveMw.each().times(2));
        };
        OpfResult result = new InteriorPointSolver()
                .solve(OpfProblem.builder(grid).extend(rules).build());
        System.out.println("one MW more corridor saves "
                + result.requireOptimal().customMultipliers().get("corridor"));
    }
}
