/**
 * Problems in the loop's standard form. A {@code SparseProblem} is a sum of {@code Term}s with sparse derivatives and,
 * for a grid, an {@code AcNetwork}, whose structure the KKT systems exploit. Internal.
 */
@NullMarked
package org.opf.ipm.internal.problem;

import org.jspecify.annotations.NullMarked;
