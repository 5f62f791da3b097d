package org.opf.model;

/**
 * Two lines that bound a generator's reactive output, each through its values at two active outputs and extended
 * beyond them. {@code lowMw} must be below {@code highMw}.
 */
public record CapabilityCurve(
        double lowMw,
        double highMw,
        double minMvarAtLow,
        double maxMvarAtLow,
        double minMvarAtHigh,
        double maxMvarAtHigh) {

    /** The lower line at an active output. */
    public double minMvarAt(double pMw) {
        return minMvarAtLow + (minMvarAtHigh - minMvarAtLow) * (pMw - lowMw) / (highMw - lowMw);
    }

    /** The upper line at an active output. */
    public double maxMvarAt(double pMw) {
        return maxMvarAtLow + (maxMvarAtHigh - maxMvarAtLow) * (pMw - lowMw) / (highMw - lowMw);
    }
}
