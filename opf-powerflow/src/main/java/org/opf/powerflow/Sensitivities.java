package org.opf.powerflow;

import org.opf.model.InvalidInputException;
import org.opf.model.Network;
import org.opf.model.OperatingPoint;
import org.opf.powerflow.internal.LossFactors;
import org.opf.powerflow.internal.TransferFactors;

/**
 * Linear factors of a network. The power transfer (PTDF) and line outage (LODF) distribution factors are those of the DC
 * model, and come a row or a column at a time from one sparse factorization. Flows count from a branch's from end to
 * its to end. Elements that are off or without supply have factors of 0. An unknown id throws {@code
 * NoSuchElementException}.
 */
public final class Sensitivities {
    private final Network network;
    private final TransferFactors factors;

    private Sensitivities(Network network) {
        this.network = network;
        factors = new TransferFactors(network);
    }

    /**
     * Factors a network's DC model.
     *
     * @throws InvalidInputException if that is singular, or if ties form a short circuit
     */
    public static Sensitivities of(Network network) {
        return new Sensitivities(network);
    }

    /** For each bus, the MW on this branch for one MW that goes from that bus to its island's reference bus. */
    public double[] ptdfRow(String branchId) {
        return factors.ptdfRow(network.branchIndex(branchId));
    }

    /** For each branch, the MW on it for one MW that goes from this bus to its island's reference bus. */
    public double[] ptdfColumn(int busId) {
        return factors.ptdfColumn(network.busIndex(busId));
    }

    /**
     * For each branch, the part of its flow that moves to the monitored branch when it goes out: -1 for the monitored
     * branch itself, and NaN for one whose outage splits an island.
     */
    public double[] lodfRow(String monitoredBranchId) {
        return factors.lodfRow(network.branchIndex(monitoredBranchId));
    }

    /**
     * For each branch, the part of the outaged branch's flow that moves to it: -1 for the outaged branch itself. All
     * are NaN if the outage splits an island.
     */
    public double[] lodfColumn(String outagedBranchId) {
        return factors.lodfColumn(network.branchIndex(outagedBranchId));
    }

    /**
     * For each bus, the MW that its island's reference bus must give for one more MW of load there: 1 plus the marginal
     * losses. They come from the AC Jacobian at the point's voltages, with the taps and shunts of its network, and with
     * every bus that holds its voltage in a power flow holding it. A bus without supply has 0. If the Jacobian cannot
     * be factored, all but the reference buses have NaN.
     */
    public static double[] referenceMwPerLoadMw(OperatingPoint point) {
        return LossFactors.at(point);
    }
}
