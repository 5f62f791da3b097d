package org.opf.multiperiod.internal;

import org.opf.ipm.internal.coupled.CoupledResult;
import org.opf.model.Quantity;
import org.opf.model.Storage;

/** The end of one round, in the schedule's own terms and units. */
public final class Dispatch {
    final CoupledResult result;

    private final Horizon horizon;
    private final int[][] rampLink;
    private final int[][] energy;

    Dispatch(Horizon horizon, CoupledResult result, int[][] rampLink, int[][] energy) {
        this.horizon = horizon;
        this.result = result;
        this.rampLink = rampLink;
        this.energy = energy;
    }

    double value(Quantity quantity, int row, int period) {
        return result.point(period).value(quantity, row);
    }

    /** The change of a generator's output into a period; NaN into the first if it starts freely. */
    double moveMw(int g, int period) {
        return value(Quantity.P_MW, g, period)
                - (period == 0 ? horizon.ramps.initialMw[g] : value(Quantity.P_MW, g, period - 1));
    }

    public double dischargeMw(int store, int period) {
        return value(Quantity.P_MW, horizon.generatorOf(store), period) - idleMw(store, period);
    }

    public double chargeMw(int store, int period) {
        return 0 - value(Quantity.P_MW, horizon.generatorOf(store) + 1, period) - idleMw(store, period);
    }

    /** What a store without losses both takes and gives: any amount is optimal, and it changes nothing. */
    private double idleMw(int store, int period) {
        Storage data = horizon.problem.storage().get(store);
        if (data.chargeEfficiency() < 1 || data.dischargeEfficiency() < 1) return 0;
        int g = horizon.generatorOf(store);
        return Math.min(value(Quantity.P_MW, g, period), 0 - value(Quantity.P_MW, g + 1, period));
    }

    public double reactiveMvar(int store, int period) {
        return value(Quantity.Q_MVAR, horizon.generatorOf(store), period);
    }

    public double energyMwh(int store, int period) {
        return horizon.baseMva * result.variable(energy[period][store]);
    }

    public double rampPricePerMw(int g, int period) {
        return rampLink[period][g] < 0 ? 0 : result.multiplier(rampLink[period][g]) / horizon.baseMva;
    }

    /** The mean size of a period's prices, or 1 if that is less. */
    double usualPricePerMwh(int period) {
        double[] prices = result.point(period).values(Quantity.PRICE_P);
        double sum = 0;
        for (double price : prices) sum += Math.abs(price);
        return Math.max(1, sum / prices.length);
    }
}
