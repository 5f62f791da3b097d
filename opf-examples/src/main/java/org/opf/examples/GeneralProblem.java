package org.opf.examples;

import java.util.Arrays;
import org.opf.ipm.InteriorPointSolver;
import org.opf.ipm.NlpResult;
import org.opf.model.SolveOptions;
import org.opf.model.nlp.Expr;
import org.opf.model.nlp.PatternModel;
import org.opf.model.nlp.Variables;

/** Finds the point of the unit sphere that is nearest to (1, 2, 2). */
public final class GeneralProblem {
    private GeneralProblem() {}

    public static void main(String[] args) {
        double[] target = {1, 2, 2};
        PatternModel model = new PatternModel();
        Variables x = model.variables("x", 3).startAt(i -> 1);
        model.minimize("distance", 3, x.each().minus(Expr.data(i -> target[i])).square());
        model.constraints("sphere", 1).equalTo(1).add(3, i -> 0, x.each().square());
        NlpResult result = new InteriorPointSolver().solve(model.toNlp(), SolveOptions.defaults());
        System.out.println(result.status() + " at " + Arrays.toString(x.valuesIn(result.x())));
    }
}
