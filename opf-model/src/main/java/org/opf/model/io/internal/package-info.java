/** What all formats share: bytes, text, numbers, CSV and the list of faults. Start at {@code Input}. Internal: it may change in any release. */
@NullMarked
package org.opf.model.io.internal;

import org.jspecify.annotations.NullMarked;
