/**
 * The KKT systems. {@code ReducedKkt} eliminates what has a closed form, and a {@code ReducedSolver} factors the rest:
 * by 4x4 blocks, by a pivoting LDL', or by Cholesky. Internal.
 */
@NullMarked
package org.opf.ipm.internal.kkt;

import org.jspecify.annotations.NullMarked;
