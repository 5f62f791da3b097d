package org.opf.ipm.internal.opf;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.opf.ipm.internal.problem.SparseProblem;
import org.opf.model.OpfProblem;
import org.opf.model.internal.Grid;

/** What a user should know about how a problem was understood. */
final class Notices {
    private Notices() {}

    static List<String> about(OpfProblem problem, Grid grid) {
        List<String> notices = new ArrayList<>(grid.topology.warnings);
        if (!grid.topology.cutOffBuses.isEmpty() && problem.softLimits().isPresent())
            notices.add(grid.topology.describeCutOff());
        int withoutCost = 0;
        for (int g = 0; g < grid.generators(); g++) {
            if (grid.generator(g).cost().isEmpty()) withoutCost++;
        }
        if (problem.objective() == OpfProblem.Objective.LOSSES && withoutCost == grid.generators()) {
            notices.add("no generator has a cost, so the losses are minimised, in MW");
        } else if (problem.objective() == OpfProblem.Objective.COST && withoutCost > 0) {
            notices.add(
                    withoutCost + " of " + grid.generators() + " running generators have no cost and count as free");
        }
        return notices;
    }

    /** To first order, a row that misses by its whole width saves that width times its multiplier. */
    static String lifting(Attempt attempt, double widthPu) {
        SparseProblem problem = attempt.formulation.problem;
        return String.format(
                Locale.ROOT,
                "the condensed system relaxes each equation by %.1e pu: the checker finds a violation of %.2e pu, and the objective is about %.4g too low",
                widthPu,
                attempt.report().maxViolationPu(),
                problem.liftingGain(attempt.iterate.x, attempt.iterate.y));
    }
}
