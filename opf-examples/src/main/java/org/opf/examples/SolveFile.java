package org.opf.examples;

import java.nio.file.Path;
import org.opf.ipm.InteriorPointSolver;
import org.opf.model.Network;
import org.opf.model.OpfProblem;
import org.opf.model.OpfResult;
import org.opf.model.OpfSolver;
import org.opf.model.io.Networks;

/** Solves a case file and reads a price. */
public final class SolveFile {
    private SolveFile() {}

    public static void main(String[] args) {
        Network grid = Networks.read(Path.of("data/valley14.m"));
        OpfSolver solver = new InteriorPointSolver();
        OpfResult result = solver.solve(OpfProblem.of(grid)).requireOptimal();
        System.out.println("cost per hour: " + result.objective());
        System.out.println("price at bus 10: " + result.bus(10).pricePerMwh());
    }
}
