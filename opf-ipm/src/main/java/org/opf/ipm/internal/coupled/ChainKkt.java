package org.opf.ipm.internal.coupled;

import java.util.Arrays;
import org.opf.ipm.internal.kkt.SchurBlock;
import org.opf.linalg.internal.SelectedInverse;
import org.opf.linalg.internal.TridiagonalLdl;
import org.opf.model.internal.Grid;

/**
 * The Schur complement on the links' multipliers: S = -D - sum of A inverse(K) A' over the blocks and the extra
 * variables. A link belongs to the stage of its last block, so a block meets two stages and S is block tridiagonal.
 */
final class ChainKkt extends SchurKkt {
    /** Links that depend on each other must keep a negative pivot in spite of rounding. */
    private static final double ROUNDING = 1e-14;

    private final int[] linkAt;
    private final int[] placeOfLink;
    private final int[] stageStart;
    private final int[] placeOfTerm;
    private final int[][] ownTerms;
    private final int[][] termsOfExtra;
    private final int[][] extrasOfBlock;
    private final TridiagonalLdl complement;
    private final double[] work;

    ChainKkt(Stack stack, SchurBlock[] blocks) {
        super(stack, blocks);
        int[][] stages = Links.group(links.count, blocks.length, this::stageOf);
        linkAt = Arrays.stream(stages).flatMapToInt(Arrays::stream).toArray();
        stageStart = new int[blocks.length + 1];
        for (int b = 0; b < blocks.length; b++) stageStart[b + 1] = stageStart[b] + stages[b].length;
        placeOfLink = new int[links.count];
        placeOfTerm = new int[links.variable.length];
        for (int place = 0; place < linkAt.length; place++) {
            placeOfLink[linkAt[place]] = place;
            Arrays.fill(placeOfTerm, links.start[linkAt[place]], links.start[linkAt[place] + 1], place);
        }
        ownTerms = Links.group(placeOfTerm.length, blocks.length, k -> links.isExtra(k) ? -1 : links.block[k]);
        for (int[] own : ownTerms) Links.sort(own, placeOfTerm);
        int[][] terms = Links.group(placeOfTerm.length, links.extras(), k -> links.variable[k] - links.firstExtra);
        termsOfExtra = terms;
        extrasOfBlock =
                Links.group(terms.length, blocks.length, e -> terms[e].length == 0 ? -1 : links.block[terms[e][0]]);
        complement = new TridiagonalLdl(stageStart);
        work = new double[links.count];
    }

    private int stageOf(int link) {
        int first = blocks.length;
        int last = 0;
        for (int k = links.start[link]; k < links.start[link + 1]; k++) {
            first = Math.min(first, links.block[k]);
            last = Math.max(last, links.block[k]);
        }
        if (last - first > 1)
            throw new IllegalArgumentException("link " + link + " joins blocks that are not neighbours");
        return last;
    }

    @Override
    void begin(double[] diagonal) {
        complement.clear();
    }

    @Override
    void stiffen(int block, double[] ownDiagonal) {
        // The blocks are factored as they are.
    }

    @Override
    boolean absorb(int block, SelectedInverse.Scratch inverse, double[] diagonal) {
        complement.open();
        for (int place = stageStart[block]; place < stageStart[block + 1]; place++) {
            complement.add(place, place, diagonal[stack.firstLink + linkAt[place]]);
        }
        int[] terms = ownTerms[block];
        int[] unknown = Grid.gather(placeOfTerm, terms);
        int[] place = Grid.gather(exposedAt, terms);
        double[] factor = new double[terms.length];
        for (int s = 0; s < terms.length; s++) {
            factor[s] = links.coefficient[terms[s]];
            complement.add(
                    unknown[s],
                    unknown[s],
                    -ROUNDING * factor[s] * factor[s] * Math.abs(inverse.row(place[s])[place[s]]));
        }
        complement.subtractProduct(unknown, place, factor, inverse);
        for (int extra : extrasOfBlock[block]) subtractExtra(extra);
        return complement.eliminate();
    }

    private void subtractExtra(int extra) {
        for (int k : termsOfExtra[extra]) {
            for (int l : termsOfExtra[extra]) {
                if (placeOfTerm[k] > placeOfTerm[l]) continue;
                double value = links.coefficient[k] * links.coefficient[l] / extraPivot[extra];
                complement.add(placeOfTerm[k], placeOfTerm[l], k == l ? -(1 + ROUNDING) * value : -value);
            }
        }
    }

    @Override
    int complementExcess() {
        return complement.negativeEigenvalues() - links.count;
    }

    @Override
    public void solve(double[] vector) {
        respond(vector);
        for (int e = 0; e < extraPivot.length; e++) vector[links.firstExtra + e] /= extraPivot[e];
        for (int i = 0; i < links.count; i++) {
            double rest = vector[stack.firstLink + i];
            for (int k = links.start[i]; k < links.start[i + 1]; k++) {
                rest -= links.coefficient[k]
                        * (links.isExtra(k) ? vector[links.variable[k]] : exchange[links.block[k]][exposedAt[k]]);
            }
            work[placeOfLink[i]] = rest;
        }
        complement.solve(work);
        clearForces();
        for (int i = 0; i < links.count; i++) {
            double multiplier = work[placeOfLink[i]];
            vector[stack.firstLink + i] = multiplier;
            for (int k = links.start[i]; k < links.start[i + 1]; k++) {
                double force = -links.coefficient[k] * multiplier;
                if (links.isExtra(k))
                    vector[links.variable[k]] += force / extraPivot[links.variable[k] - links.firstExtra];
                else exchange[links.block[k]][exposedAt[k]] += force;
            }
        }
        finish(vector);
    }
}
