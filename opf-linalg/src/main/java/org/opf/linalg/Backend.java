package org.opf.linalg;

import java.util.Optional;
import java.util.ServiceLoader;
import org.opf.linalg.internal.CpuBackend;

/** Where matrices are factored. Back ends register with {@link ServiceLoader}; the CPU's is always there. */
public interface Backend {
    /** Its name on the command line, such as {@code cpu}. */
    String name();

    /** Prepares a sparse Cholesky factorization, which needs no pivoting. */
    Factorization sparseCholesky(SparsePattern pattern);

    /** Prepares a sparse LDL' factorization of an indefinite matrix, with pivoting. */
    Factorization sparseLdl(SparsePattern pattern);

    /** Prepares a dense Cholesky factorization. Its values are the whole matrix, row by row. */
    Factorization denseCholesky(int size);

    /** The pure-Java back end. */
    static Backend cpu() {
        return new CpuBackend();
    }

    /** The back end of this name, if the class path has it; {@code auto} is the CPU's. */
    static Optional<Backend> named(String name) {
        if (name.equalsIgnoreCase("auto") || name.equalsIgnoreCase("cpu")) return Optional.of(cpu());
        for (Backend backend : ServiceLoader.load(Backend.class)) {
            if (backend.name().equalsIgnoreCase(name)) return Optional.of(backend);
        }
        return Optional.empty();
    }
}
