package org.opf.ipm.internal.opf;

import java.util.ArrayList;
import java.util.List;
import org.opf.ipm.internal.problem.Doubles;
import org.opf.ipm.internal.problem.Ints;
import org.opf.ipm.internal.problem.ProblemBuilder;
import org.opf.model.OpfProblem;
import org.opf.model.Quantity;
import org.opf.model.SoftLimits;

/** Priced variables by which a row may miss. They serve both soft limits and the diagnosis of an infeasible case. */
final class Elasticity {
    /** Prices for 1 pu or 1 radian; an infinite one keeps its limit hard. */
    record Prices(double overload, double voltage, double angle, double shedding, double surplus, boolean diagnosis) {
        private static final double NEVER = Double.POSITIVE_INFINITY;

        private static final double LAST_RESORT = 1e3;

        /** Limits count alike. Load is touched only where no limit is to blame, as in a voltage collapse. */
        static final Prices DIAGNOSIS = new Prices(1, 1, 1, LAST_RESORT, LAST_RESORT, true);

        static Prices of(OpfProblem problem) {
            SoftLimits soft = problem.softLimits().orElse(null);
            if (soft == null) return new Prices(NEVER, NEVER, NEVER, NEVER, NEVER, false);
            double base = problem.network().baseMva();
            return new Prices(
                    soft.overloadPerMva() * base,
                    soft.voltagePerPu(),
                    soft.anglePerDeg() * Assembly.DEGREES,
                    soft.sheddingPerMw() * base,
                    soft.surplusPerMw() * base,
                    false);
        }

        boolean soft() {
            return overload < NEVER;
        }
    }

    private static final double GRADIENT_RATIO = 1;

    final Prices prices;
    /** A typical price of 1 pu in this problem. */
    final double usualPrice;

    private final ProblemBuilder builder;

    private final Ints variables = new Ints();

    private final Doubles coefficients = new Doubles();
    private final List<Quantity> quantities = new ArrayList<>();
    private final Ints cells = new Ints();

    Elasticity(ProblemBuilder builder, Prices prices, double usualPrice) {
        this.builder = builder;
        this.prices = prices;
        this.usualPrice = usualPrice;
    }

    /**
     * The amount that one unit of an elastic variable stands for. A dear one is measured in small units, so that it
     * starts near zero and its price does not set the objective's scale.
     */
    double unitFor(double price) {
        return Math.min(1, usualPrice * GRADIENT_RATIO / price);
    }

    /** Adds an amount from 0 up to a limit, times a sign, to a row. */
    int add(int row, double sign, double price, double limit) {
        double unit = unitFor(price);
        int variable = builder.addVariable(0, limit / unit, 0);
        builder.addLinear(row, variable, sign * unit);
        builder.addCost(variable, 0, price * unit);
        return variable;
    }

    void addBothWays(int row, double price) {
        add(row, 1, price, Double.POSITIVE_INFINITY);
        add(row, -1, price, Double.POSITIVE_INFINITY);
    }

    /** Adds an injection into a balance row, or with sign -1 a withdrawal, which adds to a cell of the result. */
    void inject(int row, double sign, double price, double limit, Quantity quantity, int cell) {
        variables.add(add(row, -sign, price, limit));
        coefficients.add(sign * unitFor(price));
        quantities.add(quantity);
        cells.add(cell);
    }

    void write(PrimalDual from, Columns to, double baseMva) {
        for (int k = 0; k < variables.size(); k++) {
            to.of(quantities.get(k))[cells.get(k)] +=
                    baseMva * coefficients.get(k) * Math.max(0, from.x[variables.get(k)]);
        }
    }
}
