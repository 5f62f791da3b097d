package org.opf.model;

/** Watches a solver. It is called on the solving thread, before each step and at the last point. */
@FunctionalInterface
public interface IterationListener {
    /** Iteration 0 is the start point. The objective is in the problem's own units. */
    void onIteration(int iteration, double objective, Residuals residuals);
}
