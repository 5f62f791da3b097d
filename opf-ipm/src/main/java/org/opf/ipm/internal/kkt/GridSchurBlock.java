package org.opf.ipm.internal.kkt;

import java.util.Arrays;
import org.opf.ipm.internal.problem.SparseProblem;
import org.opf.linalg.internal.SelectedInverse;

/**
 * The {@code block} system as a {@link SchurBlock}. An exposed variable is either an unknown of the factored matrix or
 * a singleton, which is {@code own} times its right-hand side plus {@code lever} times its row's multiplier.
 */
public final class GridSchurBlock implements SchurBlock {
    private final ReducedSystem system;
    private final BlockSolver solver;
    private final boolean refactors;
    private final int[] exposed;
    /** For each exposed variable, its number among the singletons or -1, and the unknown that it follows. */
    private final int[] singleton;

    private final int[] follows;
    private final int[] places;
    private final double[] own;
    private final double[] lever;
    private final SelectedInverse selected;

    /** A block that refactors for each solve may share its analyses, and so its factors' storage, with others. */
    public GridSchurBlock(SparseProblem problem, int[] variables, Analyses analyses, boolean refactors) {
        this.refactors = refactors;
        system = new ReducedSystem(problem);
        solver = new BlockSolver(system, analyses);
        int[] placeOf = new int[system.diagonal.length];
        for (int u = 0; u < system.size(); u++) placeOf[system.unknown[u]] = solver.place[u];
        int[] singletonOf = system.singletons.numbers();
        long[] keys = new long[variables.length];
        for (int k = 0; k < keys.length; k++) {
            int j = variables[k];
            keys[k] = (long) placeOf[singletonOf[j] < 0 ? j : system.singletons.rows()[singletonOf[j]]] << 32 | j;
        }
        Arrays.sort(keys);
        exposed = new int[keys.length];
        singleton = new int[keys.length];
        follows = new int[keys.length];
        places = new int[keys.length];
        for (int p = 0; p < keys.length; p++) {
            exposed[p] = (int) keys[p];
            places[p] = (int) (keys[p] >> 32);
            singleton[p] = singletonOf[exposed[p]];
            follows[p] = singleton[p] < 0 ? exposed[p] : system.singletons.rows()[singleton[p]];
        }
        own = new double[keys.length];
        lever = new double[keys.length];
        selected = new SelectedInverse(solver.ldl, places);
    }

    @Override
    public int[] exposed() {
        return exposed;
    }

    @Override
    public int factorize(double[] diagonal, SelectedInverse.Scratch inverse) {
        int negative = system.eliminateSingletons(diagonal);
        int remaining = solver.factor();
        if (remaining < 0) return SINGULAR;
        for (int p = 0; p < exposed.length; p++) {
            own[p] = singleton[p] < 0 ? 0 : system.singletons.inversePivot(singleton[p]);
            lever[p] = singleton[p] < 0 ? 1 : -own[p] * system.singletons.coefficient(singleton[p]);
        }
        selected.compute(lever, inverse);
        for (int p = 0; p < exposed.length; p++) inverse.addToDiagonal(p, own[p]);
        return negative + remaining + system.branchPivots() - system.problem.rows();
    }

    @Override
    public void respond(double[] vector, double[] response) {
        system.fold(vector);
        if (exposed.length == 0) return;
        if (refactors) solver.factor();
        double[] solution = solver.solveAside(vector);
        for (int p = 0; p < exposed.length; p++) {
            response[p] = own[p] * vector[exposed[p]] + lever[p] * solution[places[p]];
        }
    }

    @Override
    public void finish(double[] vector, double[] forces) {
        for (int p = 0; p < exposed.length; p++) {
            vector[follows[p]] += lever[p] * forces[p];
            if (singleton[p] >= 0) vector[exposed[p]] += forces[p];
        }
        if (refactors) solver.factor();
        solver.solve(vector);
        system.expand(vector);
    }
}
