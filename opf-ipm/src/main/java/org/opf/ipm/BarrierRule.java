package org.opf.ipm;

/** How the barrier parameter falls. The adaptive rules hand over to the monotone one while they make no progress. */
public enum BarrierRule {
    /** Predictor-corrector steps: the fastest on most problems. */
    MEHROTRA,
    /** The value that minimises the predicted optimality error. */
    QUALITY_FUNCTION,
    /** Each barrier problem is solved before the next: slow and safe. */
    MONOTONE
}
