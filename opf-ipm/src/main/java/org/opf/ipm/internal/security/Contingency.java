package org.opf.ipm.internal.security;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.opf.model.Generator;
import org.opf.model.Network;
import org.opf.model.Outage;
import org.opf.model.internal.Grid;
import org.opf.model.internal.Topology;
import org.opf.model.internal.UnionFind;

/** What an outage leaves of a grid. Of an island that splits, the part with the most buses that has a generator stays. */
public final class Contingency {
    public final Outage outage;
    /** A sentence about the load that is cut off, or empty. */
    public final String cutOff;

    public final double lostLoadMw;

    /** Whether all units make up the change in power, and not those at the reference bus alone. */
    final boolean shared;

    /** The outage with the generators of the lost parts, and their DC lines. */
    private final Outage whole;

    private final List<String> lostDcLines = new ArrayList<>();

    Contingency(Grid before, Outage outage) {
        this.outage = outage;

        boolean[] stays = survivingBuses(before, outage);
        List<String> generators = new ArrayList<>(outage.generatorIds());
        boolean[] balanced = new boolean[before.referenceBus.length];
        boolean losesUnit = false;
        for (int g = 0; g < before.generators(); g++) {
            Generator unit = before.generator(g);
            int bus = before.generatorBus[g];
            if (!stays[bus] || outage.generatorIds().contains(unit.id())) {
                generators.add(unit.id());
                losesUnit = true;
            } else if (bus == before.referenceBus[before.islandOf(bus)] && unit.minPMw() < unit.maxPMw()) {
                balanced[before.islandOf(bus)] = true;
            }
        }
        for (int d = 0; d < before.dcLines(); d++) {
            if (!stays[before.dcFromBus[d]] || !stays[before.dcToBus[d]])
                lostDcLines.add(before.dcLine(d).id());
        }
        whole = Outage.of(outage.label(), outage.branchIds(), generators);
        shared = losesUnit || IntStream.range(0, balanced.length).anyMatch(island -> !balanced[island]);
        boolean mayLoseLoad = losesUnit || IntStream.range(0, stays.length).anyMatch(bus -> !stays[bus]);
        Topology after =
                mayLoseLoad ? new Grid(applyTo(before.network), before.dcLines() > 0).topology : before.topology;
        cutOff = after.cutOffBuses.size() > before.topology.cutOffBuses.size() ? after.describeCutOff() : "";
        lostLoadMw = after.cutOffMw() - before.topology.cutOffMw();
    }

    private static boolean[] survivingBuses(Grid grid, Outage outage) {
        UnionFind parts = new UnionFind(grid.buses());
        for (int b = 0; b < grid.branches(); b++) {
            if (!outage.branchIds().contains(grid.branch(b).id())) parts.union(grid.fromBus[b], grid.toBus[b]);
        }
        long[] rank = new long[grid.buses()];
        for (int g = 0; g < grid.generators(); g++) {
            if (!outage.generatorIds().contains(grid.generator(g).id()))
                rank[parts.find(grid.generatorBus[g])] = Integer.MAX_VALUE;
        }
        for (int i = 0; i < rank.length; i++) rank[parts.find(i)]++;
        int[] kept = grid.referenceBus.clone();
        for (int i = 0; i < rank.length; i++) {
            if (rank[i] > rank[parts.find(kept[grid.islandOf(i)])]) kept[grid.islandOf(i)] = i;
        }
        boolean[] stays = new boolean[rank.length];
        for (int i = 0; i < stays.length; i++) stays[i] = parts.find(i) == parts.find(kept[grid.islandOf(i)]);
        return stays;
    }

    /** Built on demand, as thousands of copies of a large grid would fill the heap. */
    Network applyTo(Network intact) {
        Network after = whole.applyTo(intact);
        if (lostDcLines.isEmpty()) return after;
        Network.Builder builder = after.toBuilder();
        for (String id : lostDcLines) builder.changeDcLine(id, line -> line.inService(false));
        return builder.build();
    }
}
