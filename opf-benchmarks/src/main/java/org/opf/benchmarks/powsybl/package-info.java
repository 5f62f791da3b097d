/** The comparison with PowSyBl Open Load Flow. Only the Maven profile {@code powsybl} compiles it. */
@NullMarked
package org.opf.benchmarks.powsybl;

import org.jspecify.annotations.NullMarked;
