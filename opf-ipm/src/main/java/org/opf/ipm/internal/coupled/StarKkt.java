package org.opf.ipm.internal.coupled;

import java.util.Arrays;
import org.opf.ipm.internal.kkt.SchurBlock;
import org.opf.ipm.internal.problem.Doubles;
import org.opf.ipm.internal.problem.Ints;
import org.opf.linalg.internal.SelectedInverse;
import org.opf.linalg.internal.TridiagonalLdl;
import org.opf.model.internal.Grid;

/**
 * The Schur complement on the hub u: block 0's linked variables and the extra variables that several links share.
 *
 * <p>A link reads a x + b'u - y / w = r, where x is one variable of an outer block and 1 / w holds the link's slack and
 * diagonal. Eliminating y only adds w a^2 to the block's diagonal, so the block keeps its sparsity, and with G as its
 * inverse on the linked variables it adds B'(W - W A G A W) B to the complement. No dense matrix is factored or kept for
 * a block. Block 0 joins in the same way, by stiff links x - u = 0 that are numbered after the real ones.
 */
final class StarKkt extends SchurKkt {
    /** Stands in for an equality. W - W G W loses this times the rounding error; refinement removes both errors. */
    private static final double STIFFEST = 1e10;

    /** A link must be stiff beside the multipliers, which soft limits raise, or it gives way. Beyond this, rounding wins. */
    private static final double GREATEST_RAISE = 1e3;

    private final double stiffest;
    private final int controls;
    /** For each link: its block, and its x by stacked number (or -1), by exposed place and by coefficient. */
    private final int[] blockOf;

    private final int[] variableOf;
    private final int[] placeOf;
    private final double[] a;
    private final int[] hubStart;
    private final int[] hubAt;
    private final double[] b;
    /** For each extra variable its place in the hub, or -1 if it folds into its only link. */
    private final int[] hubOfExtra;

    private final int[][] linksOf;
    private final int[] linkOfHubTerm;
    /** For each block, the hub's terms in the links that have an x there, in the hub's order. */
    private final int[][] hubTermsOf;

    private final double[] w;
    private final double[] r;
    private final double[] u;
    private final TridiagonalLdl complement;

    StarKkt(Stack stack, SchurBlock[] blocks, double priceRatio) {
        super(stack, blocks);
        stiffest = STIFFEST * Math.max(1, Math.min(GREATEST_RAISE, priceRatio / 10));
        controls = blocks[0].exposed().length;
        int[] uses = new int[links.extras()];
        for (int k = 0; k < links.variable.length; k++) {
            if (links.isExtra(k)) uses[links.variable[k] - links.firstExtra]++;
        }
        hubOfExtra = new int[uses.length];
        int size = controls;
        for (int e = 0; e < uses.length; e++) hubOfExtra[e] = uses[e] == 1 ? -1 : size++;
        int count = links.count + controls;
        blockOf = new int[count];
        variableOf = new int[count];
        placeOf = new int[count];
        a = new double[count];
        hubStart = new int[count + 1];
        Arrays.fill(variableOf, -1);
        Ints places = new Ints();
        Doubles coefficients = new Doubles();
        for (int i = 0; i < count; i++) {
            if (i < links.count) sortTerms(i, places, coefficients);
            else tieControl(i, places, coefficients);
            hubStart[i + 1] = places.size();
        }
        hubAt = places.toArray();
        b = coefficients.toArray();
        linksOf = Links.group(count, blocks.length, i -> blockOf[i]);
        int[] owner = new int[hubAt.length];
        for (int i = 0; i < count; i++) Arrays.fill(owner, hubStart[i], hubStart[i + 1], i);
        linkOfHubTerm = owner;
        hubTermsOf = Links.group(owner.length, blocks.length, k -> variableOf[owner[k]] < 0 ? -1 : blockOf[owner[k]]);
        for (int[] terms : hubTermsOf) Links.sort(terms, hubAt);
        w = new double[count];
        r = new double[count];
        u = new double[size];
        complement = new TridiagonalLdl(new int[] {0, size});
    }

    private void sortTerms(int link, Ints places, Doubles coefficients) {
        for (int k = links.start[link]; k < links.start[link + 1]; k++) {
            if (links.isExtra(k) || links.block[k] == 0) {
                int place = links.isExtra(k) ? hubOfExtra[links.variable[k] - links.firstExtra] : exposedAt[k];
                if (place < 0) continue;
                places.add(place);
                coefficients.add(links.coefficient[k]);
            } else if (variableOf[link] < 0) {
                blockOf[link] = links.block[k];
                variableOf[link] = links.variable[k];
                placeOf[link] = exposedAt[k];
                a[link] = links.coefficient[k];
            } else {
                throw new IllegalArgumentException("link " + link + " has two variables outside block 0");
            }
        }
    }

    private void tieControl(int link, Ints places, Doubles coefficients) {
        placeOf[link] = link - links.count;
        variableOf[link] = blocks[0].exposed()[placeOf[link]];
        a[link] = 1;
        places.add(placeOf[link]);
        coefficients.add(-1);
    }

    /** The extra variable of a term if it folds into the term's link; else -1. */
    private int folded(int term) {
        int extra = links.variable[term] - links.firstExtra;
        return extra >= 0 && hubOfExtra[extra] < 0 ? extra : -1;
    }

    @Override
    void begin(double[] diagonal) {
        Arrays.fill(w, stiffest);
        for (int i = 0; i < links.count; i++) {
            double give = -diagonal[stack.firstLink + i];
            for (int k = links.start[i]; k < links.start[i + 1]; k++) {
                if (folded(k) >= 0) give += links.coefficient[k] * links.coefficient[k] / extraPivot[folded(k)];
            }
            if (give > 1 / stiffest) w[i] = 1 / give;
        }
        complement.clear();
        complement.open();
        for (int e = 0; e < hubOfExtra.length; e++) {
            if (hubOfExtra[e] >= 0) complement.add(hubOfExtra[e], hubOfExtra[e], extraPivot[e]);
        }
    }

    @Override
    void stiffen(int block, double[] ownDiagonal) {
        for (int i : linksOf[block]) {
            if (variableOf[i] >= 0) ownDiagonal[variableOf[i] - stack.firstVariable[block]] += w[i] * a[i] * a[i];
        }
    }

    @Override
    boolean absorb(int block, SelectedInverse.Scratch inverse, double[] diagonal) {
        for (int i : linksOf[block]) {
            for (int k = hubStart[i]; k < hubStart[i + 1]; k++) {
                for (int l = hubStart[i]; l < hubStart[i + 1]; l++) {
                    if (hubAt[k] <= hubAt[l]) complement.add(hubAt[k], hubAt[l], w[i] * b[k] * b[l]);
                }
            }
        }
        int[] terms = hubTermsOf[block];
        int[] owners = Grid.gather(linkOfHubTerm, terms);
        double[] factor = new double[terms.length];
        for (int s = 0; s < terms.length; s++) factor[s] = w[owners[s]] * a[owners[s]] * b[terms[s]];
        complement.subtractProduct(Grid.gather(hubAt, terms), Grid.gather(placeOf, owners), factor, inverse);
        return block + 1 < blocks.length || complement.eliminate();
    }

    @Override
    int complementExcess() {
        return complement.negativeEigenvalues();
    }

    @Override
    public void solve(double[] vector) {
        for (int i = 0; i < links.count; i++) {
            r[i] = vector[stack.firstLink + i];
            for (int k = links.start[i]; k < links.start[i + 1]; k++) {
                if (folded(k) >= 0) r[i] -= links.coefficient[k] * vector[links.variable[k]] / extraPivot[folded(k)];
            }
            if (variableOf[i] >= 0) vector[variableOf[i]] += w[i] * a[i] * r[i];
        }
        respond(vector);
        solveHub(vector);
        clearForces();
        for (int i = 0; i < w.length; i++) {
            if (variableOf[i] >= 0) exchange[blockOf[i]][placeOf[i]] -= w[i] * a[i] * hubPart(i);
        }
        finish(vector);
        for (int i = 0; i < links.count; i++) {
            double y = w[i] * ((variableOf[i] < 0 ? 0 : a[i] * vector[variableOf[i]]) + hubPart(i) - r[i]);
            vector[stack.firstLink + i] = y;
            for (int k = links.start[i]; k < links.start[i + 1]; k++) {
                int j = links.variable[k];
                if (folded(k) >= 0) vector[j] = (vector[j] - links.coefficient[k] * y) / extraPivot[folded(k)];
            }
        }
    }

    private void solveHub(double[] vector) {
        Arrays.fill(u, 0, controls, 0);
        for (int e = 0; e < hubOfExtra.length; e++) {
            if (hubOfExtra[e] >= 0) u[hubOfExtra[e]] = vector[links.firstExtra + e];
        }
        for (int i = 0; i < w.length; i++) {
            double y = w[i] * ((variableOf[i] < 0 ? 0 : a[i] * exchange[blockOf[i]][placeOf[i]]) - r[i]);
            for (int k = hubStart[i]; k < hubStart[i + 1]; k++) u[hubAt[k]] -= b[k] * y;
        }
        complement.solve(u);
        for (int e = 0; e < hubOfExtra.length; e++) {
            if (hubOfExtra[e] >= 0) vector[links.firstExtra + e] = u[hubOfExtra[e]];
        }
    }

    private double hubPart(int link) {
        double sum = 0;
        for (int k = hubStart[link]; k < hubStart[link + 1]; k++) sum += b[k] * u[hubAt[k]];
        return sum;
    }
}
