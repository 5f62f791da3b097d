/**
 * Linear algebra for the solvers, which know it through {@link org.opf.linalg.Backend}. A pattern is analysed once and
 * then factored many times. A factorization belongs to one thread at a time.
 */
@NullMarked
package org.opf.linalg;

import org.jspecify.annotations.NullMarked;
