package org.opf.linalg.internal;

import org.opf.linalg.Backend;
import org.opf.linalg.Factorization;
import org.opf.linalg.SparsePattern;

/** Dense work by EJML; sparse work by our multifrontal code, as EJML has neither an ordering nor an LDL' with inertia. */
public final class CpuBackend implements Backend {
    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public Factorization sparseCholesky(SparsePattern pattern) {
        return new Multifrontal(pattern, true);
    }

    @Override
    public Factorization sparseLdl(SparsePattern pattern) {
        return new Multifrontal(pattern, false);
    }

    @Override
    public Factorization denseCholesky(int size) {
        return new EjmlCholesky(size);
    }
}
