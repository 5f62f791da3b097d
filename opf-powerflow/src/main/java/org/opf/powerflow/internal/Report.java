package org.opf.powerflow.internal;

import java.util.List;
import org.opf.model.OperatingPoint;
import org.opf.model.Status;
import org.opf.model.Violation;

/** What one power flow found; {@link org.opf.powerflow.PowerFlowResult} describes the parts. */
public record Report(
        Status status,
        OperatingPoint point,
        double mismatchPu,
        List<Violation> worstBuses,
        List<Violation> violations,
        List<String> warnings) {}
