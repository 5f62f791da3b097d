package org.opf.multiperiod.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.opf.ipm.IpmOptions;
import org.opf.ipm.internal.coupled.Coupling;
import org.opf.linalg.internal.Team;
import org.opf.model.Cost;
import org.opf.model.Generator;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.Profile;
import org.opf.model.SolveOptions;
import org.opf.model.Storage;
import org.opf.multiperiod.ScheduleProblem;

/** A schedule as a chain of blocks. A store is two generators in each period and one link for its energy. */
final class Horizon {
    final ScheduleProblem problem;
    final Profile profile;
    final Ramps ramps;
    final double baseMva;

    private final OpfProblem[] periods;

    Horizon(ScheduleProblem problem, int threads) {
        this.problem = problem;
        profile = problem.profile();
        ramps = new Ramps(problem);
        Network network = withStores(problem.base(), problem.storage());
        baseMva = network.baseMva();
        OpfProblem[] built = new OpfProblem[profile.periods()];
        try (Team team = new Team(Math.min(threads, built.length))) {
            team.forEach(
                    built.length,
                    (lane, t) -> built[t] = problem.base().toBuilder()
                            .network(problem.profile().apply(network, t))
                            .build());
        }
        periods = built;
    }

    private static Network withStores(OpfProblem base, List<Storage> stores) {
        Network network = base.network();
        Cost free = base.objective() == OpfProblem.Objective.COST ? Cost.linear(0) : null;
        Set<String> ids = network.generators().stream().map(Generator::id).collect(Collectors.toSet());
        Network.Builder builder = network.toBuilder();
        for (int s = 0; s < stores.size(); s++) {
            Storage store = stores.get(s);
            String id = "store " + (s + 1);
            while (ids.contains(id + " discharging") || ids.contains(id + " charging")) id += "'";
            builder.add(Generator.builder(id + " discharging", store.bus())
                    .minPMw(0)
                    .maxPMw(store.dischargeMw())
                    .minQMvar(store.minQMvar())
                    .maxQMvar(store.maxQMvar())
                    .cost(free)
                    .build());
            builder.add(Generator.builder(id + " charging", store.bus())
                    .minPMw(-store.chargeMw())
                    .maxPMw(0)
                    .minQMvar(0)
                    .maxQMvar(0)
                    .cost(free)
                    .build());
        }
        return builder.build();
    }

    /** A store's discharging generator; the charging one is next. */
    int generatorOf(int store) {
        return ramps.generators + 2 * store;
    }

    String name(int period) {
        return "period " + (period + 1) + (profile.label(period).isEmpty() ? "" : " (" + profile.label(period) + ")");
    }

    /** Solves with the ramp rows that are carried, by period and generator. */
    Dispatch solve(boolean[][] carried, SolveOptions options, IpmOptions ipmOptions) {
        Coupling chain = new Coupling(Coupling.Shape.CHAIN);
        int[][] rampLink = new int[periods.length][ramps.generators];
        int[][] energy = new int[periods.length][problem.storage().size()];
        for (int t = 0; t < periods.length; t++) {
            chain.addBlock(name(t), periods[t], profile.hours(t), null);
            Arrays.fill(rampLink[t], -1);
            for (int g = 0; g < ramps.generators; g++) {
                if (carried[t][g]) rampLink[t][g] = addRamp(chain, g, t);
            }
            for (int s = 0; s < energy[t].length; s++) addEnergy(chain, s, t, energy);
        }
        return new Dispatch(this, chain.solve(options, ipmOptions), rampLink, energy);
    }

    private int addRamp(Coupling chain, int g, int t) {
        double limit = ramps.limitMw(g, t) / baseMva;
        double before = t == 0 ? ramps.initialMw[g] / baseMva : 0;
        Coupling.Link link = chain.link(before - limit, before + limit).power(t, g, 1);
        return (t == 0 ? link : link.power(t - 1, g, -1)).index();
    }

    /** Energy after - energy before + hours (discharge / efficiency - charge times efficiency) = 0, in pu hours. */
    private void addEnergy(Coupling chain, int s, int t, int[][] energy) {
        Storage store = problem.storage().get(s);
        double leastMwh = t + 1 == periods.length ? store.finalMwh() : 0;

        energy[t][s] =
                chain.addVariable(t, leastMwh / baseMva, store.capacityMwh() / baseMva, store.initialMwh() / baseMva);
        double before = t == 0 ? store.initialMwh() / baseMva : 0;
        Coupling.Link link = chain.link(before, before)
                .variable(energy[t][s], 1)
                .power(t, generatorOf(s), profile.hours(t) / store.dischargeEfficiency())
                .power(t, generatorOf(s) + 1, profile.hours(t) * store.chargeEfficiency());
        if (t > 0) link.variable(energy[t - 1][s], -1);
    }
}
