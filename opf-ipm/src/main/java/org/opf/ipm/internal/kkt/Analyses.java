package org.opf.ipm.internal.kkt;

import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.opf.linalg.Backend;
import org.opf.linalg.Factorization;
import org.opf.linalg.SparsePattern;
import org.opf.linalg.internal.BlockLdl;
import org.opf.linalg.internal.FactorStructure;
import org.opf.linalg.internal.Graph;
import org.opf.model.Fault;
import org.opf.model.InvalidInputException;
import org.opf.model.SolveOptions;

/** The symbolic work of the last solve, handed out again while it fits. For one thread. */
public final class Analyses {
    private Backend backend = Backend.cpu();
    private @Nullable FactorStructure structure;
    private @Nullable BlockLdl blocks;
    private int[] roles = {};
    private @Nullable SparsePattern pattern;
    private @Nullable Factorization factorization;
    private boolean definite;
    private int count;

    /** Shares the block structure, but will have factors of its own. */
    public Analyses sibling() {
        Analyses sibling = new Analyses();
        sibling.structure = structure;
        sibling.roles = roles;
        return sibling;
    }

    /** How many analyses have been made. */
    public int count() {
        return count;
    }

    public String backendName() {
        return backend.name();
    }

    /** Chooses the back end that the options name. */
    public void useBackend(SolveOptions options) {
        Backend chosen = Backend.named(options.backend()).orElse(null);
        if (chosen == null) {
            throw new InvalidInputException(
                    Fault.of("", 0, "", "the back end '" + options.backend() + "' is not available; choose cpu"));
        }
        if (!chosen.name().equals(backend.name())) factorization = null;
        backend = chosen;
    }

    /** Block factors for these edges. The last ones serve if they have room for each, as after an outage. */
    BlockLdl blocks(int[] from, int[] to, int[] nodeRoles, Supplier<FactorStructure> analyse) {
        if (structure == null || !Arrays.equals(roles, nodeRoles) || !covers(structure, from, to)) {
            structure = analyse.get();
            blocks = null;
            roles = nodeRoles;
            count++;
        }
        if (blocks == null) blocks = new BlockLdl(structure);
        return blocks;
    }

    /** Scratch factors for a matrix on the buses: the block system's own if there is one, as its graph has theirs. */
    public BlockLdl busBlocks(int buses, int[] from, int[] to) {
        if (blocks != null && structure != null && structure.size() >= buses && covers(structure, from, to))
            return blocks;
        return blocks(from, to, new int[buses], () -> new FactorStructure(new Graph(buses, from, to)));
    }

    private static boolean covers(FactorStructure structure, int[] from, int[] to) {
        for (int k = 0; k < from.length; k++) {
            if (from[k] != to[k] && structure.entry(from[k], to[k]) < 0) return false;
        }
        return true;
    }

    Factorization sparse(SparsePattern wanted, boolean cholesky) {
        if (factorization == null || definite != cholesky || !wanted.equals(pattern)) {
            factorization = cholesky ? backend.sparseCholesky(wanted) : backend.sparseLdl(wanted);
            pattern = wanted;
            definite = cholesky;
            count++;
        }
        return factorization;
    }
}
