package org.opf.powerflow;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.opf.model.Branch;
import org.opf.model.Fault;
import org.opf.model.Generator;
import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.Outage;
import org.opf.model.Status;
import org.opf.powerflow.internal.BaseCase;
import org.opf.powerflow.internal.Budget;
import org.opf.powerflow.internal.OutageSolver;
import org.opf.powerflow.internal.Outcome;
import org.opf.powerflow.internal.Workers;

/**
 * The AC power flow after each of many outages.
 *
 * <pre>{@code
 * ScreeningResult result = Screening.of(network).run(Screening.branchOutages(network));
 * OutageResult worst = result.ranked().get(0);
 * }</pre>
 *
 * <p>Of an island that splits, the part with the most buses that has a running generator stays, and the rest is lost.
 * The remaining units share lost generation in proportion to Pmax, within their limits; the slack takes up the rest.
 * Results do not depend on the number of threads or on the other outages in the list. Immutable.
 */
public final class Screening {
    private final Network network;
    private final PowerFlowOptions options;
    private final BaseCase baseCase;
    private final PowerFlowResult base;

    private Screening(Network network, PowerFlowOptions options) {
        this.network = network;
        this.options = options;
        Budget budget = options.startBudget();
        baseCase = new BaseCase(PowerFlow.energised(network), options.settings(), budget);
        base = PowerFlowResult.of(baseCase.report, options, false, budget);
    }

    /** Solves the intact grid with the default options. */
    public static Screening of(Network network) {
        return of(network, PowerFlowOptions.defaults());
    }

    /**
     * Solves the intact grid. The options hold for the outages too: the iteration limit for each, and the time limit for
     * a whole run.
     *
     * @throws InvalidInputException as {@link PowerFlow} does
     */
    public static Screening of(Network network, PowerFlowOptions options) {
        return new Screening(network, options);
    }

    /** One outage for each branch in service. */
    public static List<Outage> branchOutages(Network network) {
        return network.branches().stream()
                .filter(Branch::inService)
                .map(branch -> Outage.ofBranch(branch.id()))
                .toList();
    }

    /** One outage for each generator in service. */
    public static List<Outage> generatorOutages(Network network) {
        return network.generators().stream()
                .filter(Generator::inService)
                .map(unit -> Outage.ofGenerator(unit.id()))
                .toList();
    }

    /** Runs the outages on as many threads as there are processors. */
    public ScreeningResult run(List<Outage> outages) {
        return run(outages, Runtime.getRuntime().availableProcessors());
    }

    /**
     * Runs the outages. Interrupting the calling thread cancels.
     *
     * @throws InvalidInputException if an outage names an element that the network lacks
     */
    public ScreeningResult run(List<Outage> outages, int threads) {
        if (threads < 1) throw new IllegalArgumentException("there must be 1 thread or more, not " + threads);
        List<Outage> list = List.copyOf(outages);
        requireKnown(list);
        if (base.status() != Status.CONVERGED)
            return ScreeningResult.of(base.status(), base, List.of(), base.seconds());
        Budget clock = options.startBudget();
        OutageResult[] results = new OutageResult[list.size()];
        AtomicInteger next = new AtomicInteger();
        Workers.run(Math.min(threads, results.length), () -> {
            OutageSolver solver = new OutageSolver(baseCase);
            for (int k; clock.halt() == null && (k = next.getAndIncrement()) < results.length; ) {
                Outcome outcome = solver.solve(list.get(k), clock);
                if (outcome.status() == Status.CANCELLED || outcome.status() == Status.TIME_LIMIT) return;
                results[k] = OutageResult.of(list.get(k), outcome, network.baseMva());
            }
        });
        List<OutageResult> finished =
                Arrays.stream(results).filter(Objects::nonNull).toList();
        Status status = finished.size() == results.length
                ? Status.COMPLETED
                : Objects.requireNonNullElse(clock.halt(), Status.CANCELLED);
        return ScreeningResult.of(status, base, finished, base.seconds() + clock.seconds());
    }

    /**
     * The network whose power flow an outage's result sums up: with its elements off, the sources of cut-off parts off,
     * and lost generation shared. Give it to {@link PowerFlow} for every voltage and flow.
     *
     * @throws IllegalStateException if the intact grid has no solution
     * @throws InvalidInputException if the outage names an element that the network lacks
     */
    public Network networkAfter(Outage outage) {
        requireKnown(List.of(outage));
        base.requireConverged();
        return baseCase.networkAfter(outage);
    }

    private void requireKnown(List<Outage> outages) {
        List<Fault> faults = Outage.unknownElements(outages, network);
        if (!faults.isEmpty()) throw new InvalidInputException(faults);
    }
}
