package org.opf.multiperiod;

import java.util.Map;
import org.opf.model.Status;

/** How a batch ended. The scenarios' own results went to its listener. Immutable. */
public final class BatchResult {
    private final Status status;
    private final Map<Status, Integer> counts;
    private final double seconds;

    BatchResult(Status status, Map<Status, Integer> counts, double seconds) {
        this.status = status;
        this.counts = Map.copyOf(counts);
        this.seconds = seconds;
    }

    /** Completed, whatever became of each scenario, or cancelled. */
    public Status status() {
        return status;
    }

    /** How many scenarios ended with this status. */
    public int count(Status ended) {
        return counts.getOrDefault(ended, 0);
    }

    public double seconds() {
        return seconds;
    }
}
