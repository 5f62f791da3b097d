/**
 * Internal: may change in any release. Read {@link org.opf.powerflow.internal.AcSolver} first, then {@link
 * org.opf.powerflow.internal.Newton}.
 *
 * <p>Everything is in per unit and radians. A node is a bus, or several that ties join. Vectors over the nodes hold two
 * numbers each: (angle, voltage) for unknowns and (P, Q) for equations. Models are read-only and shared between
 * threads; solvers hold the state of one thread.
 */
@NullMarked
package org.opf.powerflow.internal;

import org.jspecify.annotations.NullMarked;
