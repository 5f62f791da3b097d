/**
 * The CPU's sparse toolkit: ordering ({@code MinimumDegree}), structure ({@code FactorStructure}), factorizations and
 * refinement. Internal: it may change in any release.
 */
@NullMarked
package org.opf.linalg.internal;

import org.jspecify.annotations.NullMarked;
