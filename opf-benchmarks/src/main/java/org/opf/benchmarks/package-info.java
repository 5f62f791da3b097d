/** The measurements behind the documentation. Start at {@code Benchmarks}. Not an API. */
@NullMarked
package org.opf.benchmarks;

import org.jspecify.annotations.NullMarked;
