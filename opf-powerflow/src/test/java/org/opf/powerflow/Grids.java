package org.opf.powerflow;

import java.util.Random;
import org.opf.model.Branch;
import org.opf.model.Bus;
import org.opf.model.BusType;
import org.opf.model.DcLine;
import org.opf.model.Generator;
import org.opf.model.Network;

/** Small grids for tests, on a base of 100 MVA. */
final class Grids {
    private Grids() {}

    static Bus.Builder bus(int id, BusType type) {
        return Bus.builder(id).type(type);
    }

    static Bus load(int id, double mw, double mvar) {
        return Bus.builder(id).loadMw(mw).loadMvar(mvar).build();
    }

    static Generator.Builder unit(String id, int bus, double mw) {
        return Generator.builder(id, bus).pMw(mw).voltageSetpointPu(1);
    }

    static Branch.Builder line(String id, int from, int to, double reactancePu) {
        return Branch.builder(id, from, to).reactancePu(reactancePu);
    }

    /** Unit "g" at reference bus 1 feeds bus 2 through the lossless branch "a" of 0.1 pu. */
    static Network.Builder twoBuses(double mw, double mvar) {
        return Network.builder()
                .add(bus(1, BusType.REFERENCE).build())
                .add(load(2, mw, mvar))
                .add(unit("g", 1, 0).build())
                .add(line("a", 1, 2, 0.1).build());
    }

    /** The voltage at the far end of a lossless line from 1 pu: V^4 + (2 Q x - 1) V^2 + x^2 (P^2 + Q^2) = 0. */
    static double receivingVoltagePu(double pPu, double qPu, double xPu) {
        double half = 0.5 - qPu * xPu;
        return Math.sqrt(half + Math.sqrt(half * half - xPu * xPu * (pPu * pPu + qPu * qPu)));
    }

    /**
     * A lightly loaded grid with meshes and spurs, and by chance every kind of element: taps, shifts, ties (also in
     * parallel), ZIP loads, shared buses, a DC line, and rows that are off. The reference is anywhere.
     */
    static Network random(long seed) {
        Random random = new Random(seed);
        int size = 6 + random.nextInt(14);
        int reference = 1 + random.nextInt(size);
        Network.Builder grid = Network.builder();
        grid.add(bus(99, BusType.ISOLATED).build());
        grid.add(unit("off", 1, 10).inService(false).build());
        grid.add(line("open", 1, 2, 0.1).inService(false).build());
        for (int id = 1; id <= size; id++) {
            boolean generates = id == reference || random.nextInt(3) == 0;
            grid.add(randomBus(id, id == reference ? BusType.REFERENCE : generates ? BusType.PV : BusType.PQ, random));
            for (int k = generates ? random.nextInt(2) : -1; k >= 0; k--)
                grid.add(randomUnit(id + "." + k, id, random));
            if (id == 1) continue;
            int parent = 1 + random.nextInt(id - 1);
            Branch branch = randomBranch("tree" + id, parent, id, random);
            if (random.nextInt(5) == 0) {
                branch = branch.toBuilder().resistancePu(0).reactancePu(0).build();
                if (random.nextBoolean())
                    grid.add(branch.toBuilder().id("twin" + id).build());
            }
            grid.add(branch);
        }
        for (int k = 0; k < size / 2; k++) {
            int from = 1 + random.nextInt(size - 1);
            grid.add(randomBranch("mesh" + k, from + 1 + random.nextInt(size - from), from, random));
        }
        if (random.nextInt(3) == 0) {
            grid.add(DcLine.builder("dc", 2, size)
                    .fromMw(8)
                    .lossMw(0.5)
                    .lossPerMw(0.02)
                    .fromVoltagePu(1.01)
                    .toVoltagePu(1.01)
                    .build());
        }
        return grid.build();
    }

    private static Bus randomBus(int id, BusType type, Random random) {
        return bus(id, type)
                .loadMw(random.nextDouble(10))
                .loadMvar(random.nextDouble(4))
                .currentLoadMw(random.nextDouble(2))
                .currentLoadMvar(random.nextDouble(1))
                .impedanceLoadMw(random.nextDouble(2))
                .impedanceLoadMvar(random.nextDouble(1))
                .shuntMvar(random.nextDouble(2))
                .minVoltagePu(0.98)
                .angleDeg(type == BusType.REFERENCE ? 20 : 0)
                .build();
    }

    private static Generator randomUnit(String id, int bus, Random random) {
        return unit(id, bus, random.nextDouble(20))
                .maxPMw(20 + random.nextDouble(100))
                .minQMvar(-random.nextDouble(30))
                .maxQMvar(random.nextDouble(30))
                .voltageSetpointPu(1 + 0.001 * bus)
                .build();
    }

    private static Branch randomBranch(String id, int from, int to, Random random) {
        boolean transformer = random.nextInt(3) == 0;
        return line(id, from, to, random.nextDouble(0.02, 0.08))
                .resistancePu(random.nextDouble(0.02))
                .chargingPu(random.nextDouble(0.02))
                .fromSusceptancePu(transformer ? -0.005 : 0)
                .tapRatio(transformer ? random.nextDouble(0.98, 1.02) : 1)
                .shiftDeg(transformer ? random.nextDouble(-1, 1) : 0)
                .ratingAMva(random.nextDouble(30, 120))
                .build();
    }
}
