package org.opf.ipm;

import java.nio.file.Path;
import org.opf.model.Branch;
import org.opf.model.Bus;
import org.opf.model.BusType;
import org.opf.model.CapabilityCurve;
import org.opf.model.ControlRange;
import org.opf.model.Cost;
import org.opf.model.DcLine;
import org.opf.model.Generator;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.SolveOptions;
import org.opf.model.io.Networks;

/** Small grids for tests, and shorthands for solving them. */
public final class Grids {
    static final SolveOptions TIGHT = SolveOptions.builder().tolerance(1e-8).build();

    private Grids() {}

    public static Network bundled(String name) {
        return Networks.read(Path.of(System.getProperty("opf.root"), "data", name + ".m"));
    }

    static Bus.Builder bus(int id) {
        return Bus.builder(id).type(id == 1 ? BusType.REFERENCE : BusType.PQ);
    }

    static Generator.Builder unit(String id, int bus, double pricePerMwh) {
        return Generator.builder(id, bus)
                .maxPMw(500)
                .minQMvar(-500)
                .maxQMvar(500)
                .cost(Cost.linear(pricePerMwh));
    }

    static Branch.Builder lossless(String id, int from, int to) {
        return Branch.builder(id, from, to).reactancePu(0.1);
    }

    /** One bus with 100 MW of load and a unit "dear" at 50. */
    static Network.Builder oneBus() {
        return Network.builder()
                .add(bus(1).loadMw(100).build())
                .add(unit("dear", 1, 50).build());
    }

    /** A unit "cheap" at 10 on bus 1; 100 MW of load and a unit "dear" at 50 on bus 2; no branch yet. */
    static Network.Builder twoBuses() {
        return Network.builder()
                .add(bus(1).build())
                .add(bus(2).loadMw(100).build())
                .add(unit("cheap", 1, 10).build())
                .add(unit("dear", 2, 50).build());
    }

    /** valley14 with every kind of element and limit that the model has. */
    public static Network everything() {
        return bundled("valley14").toBuilder()
                .changeBus(
                        7,
                        b -> b.currentLoadMw(3)
                                .currentLoadMvar(1)
                                .impedanceLoadMw(2)
                                .impedanceLoadMvar(1)
                                .shuntMw(0.5))
                .changeBus(10, b -> b.shuntControl(ControlRange.evenSteps(0, 30, 7)))
                .changeBranch(
                        "7",
                        b -> b.tapControl(ControlRange.evenSteps(0.9, 1.1, 17))
                                .fromSusceptancePu(-0.01)
                                .fromConductancePu(0.001))
                .changeBranch(
                        "9",
                        b -> b.tapControl(ControlRange.evenSteps(0.95, 1.05, 9))
                                .shiftControl(ControlRange.evenSteps(-5, 5, 21)))
                .changeBranch("2", b -> b.maxAngleDeg(3.5))
                .changeBranch("4", b -> b.ratingAMva(75))
                .changeBranch("5", b -> b.ratingAMva(75))
                .changeGenerator(
                        "1",
                        g -> g.capability(new CapabilityCurve(0, 260, -80, 110, -10, 5))
                                .reactiveCost(Cost.polynomial(0, 0.1, 0.01)))
                .changeGenerator(
                        "4",
                        g -> g.cost(Cost.piecewiseLinear(
                                new double[] {0, 80, 150, 220}, new double[] {0, 2800, 5600, 9100})))
                .changeGenerator("6", g -> g.cost(Cost.polynomial(10, 40, 0.05, 0.001)))
                .add(bus(15).loadMw(5).build())
                .add(Branch.builder("tie", 14, 15)
                        .chargingPu(0.01)
                        .ratingAMva(30)
                        .tapRatio(1.01)
                        .shiftDeg(1)
                        .build())
                .add(Generator.builder("pump", 12)
                        .minPMw(-10)
                        .maxPMw(0)
                        .minQMvar(-3)
                        .maxQMvar(0)
                        .cost(Cost.linear(41))
                        .build())
                .add(DcLine.builder("link", 2, 12)
                        .minMw(0)
                        .maxMw(20)
                        .lossMw(0.2)
                        .lossPerMw(0.02)
                        .minToMvar(-5)
                        .maxToMvar(5)
                        .cost(Cost.linear(1))
                        .build())
                .build();
    }

    static OpfResult solve(Network network) {
        return solve(OpfProblem.builder(network));
    }

    static OpfResult solve(Network.Builder network) {
        return solve(network.build());
    }

    static OpfResult solve(OpfProblem.Builder problem) {
        return new InteriorPointSolver().solve(problem.build(), TIGHT).requireOptimal();
    }

    static OpfResult attempt(OpfProblem.Builder problem) {
        return new InteriorPointSolver().solve(problem.build());
    }
}
