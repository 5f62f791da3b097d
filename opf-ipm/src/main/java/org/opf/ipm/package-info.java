/** The interior-point solver, for an OPF or any smooth problem. Start at {@link org.opf.ipm.InteriorPointSolver}. */
@NullMarked
package org.opf.ipm;

import org.jspecify.annotations.NullMarked;
