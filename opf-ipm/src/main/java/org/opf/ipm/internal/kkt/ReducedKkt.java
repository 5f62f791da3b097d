package org.opf.ipm.internal.kkt;

import org.opf.ipm.internal.loop.KktSystem;
import org.opf.ipm.internal.problem.SparseProblem;

/** A KKT system in three stages: singletons, branch limits, and a solver for what remains. */
public final class ReducedKkt implements KktSystem {
    private final ReducedSystem system;
    private final ReducedSolver solver;

    public ReducedKkt(SparseProblem problem, KktKind kind, Analyses analyses) {
        system = new ReducedSystem(problem);
        solver = switch (kind) {
            case BLOCK -> new BlockSolver(system, analyses);
            case AUGMENTED -> new AugmentedSolver(system, analyses);
            case CONDENSED -> new CholeskySolver(system, analyses, false);
            case HYBRID -> new CholeskySolver(system, analyses, true);
        };
    }

    @Override
    public Inertia factorize(double[] diagonal) {
        SparseProblem problem = system.problem;
        System.arraycopy(diagonal, 0, system.diagonal, 0, diagonal.length);
        for (int k = 0; k < problem.hessianRow.length; k++) {
            int j = problem.hessianRow[k];
            if (j == problem.hessianColumn[k]) system.diagonal[j] += problem.derivatives.hessian[k];
        }
        int negative = system.singletons.eliminate(system.diagonal);
        int remaining = solver.factor();
        if (remaining < 0) return remaining == ReducedSolver.SINGULAR ? Inertia.SINGULAR : Inertia.NOT_DEFINITE;
        negative += remaining + (system.branches == null ? 0 : system.branches.negativePivots());
        if (negative == problem.rows()) return Inertia.CORRECT;
        return negative > problem.rows() ? Inertia.NONCONVEX : Inertia.SINGULAR;
    }

    @Override
    public void solve(double[] vector) {
        system.singletons.fold(vector);
        if (system.branches != null) system.branches.fold(vector);
        solver.solve(vector);
        if (system.branches != null) system.branches.expand(vector);
        system.singletons.expand(vector);
    }
}
