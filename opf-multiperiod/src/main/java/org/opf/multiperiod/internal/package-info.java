/** A schedule as a chain of blocks, its check, and the writers' parts. Start at {@code Rounds}. Internal. */
@NullMarked
package org.opf.multiperiod.internal;

import org.jspecify.annotations.NullMarked;
