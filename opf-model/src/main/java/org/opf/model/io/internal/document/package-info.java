/** Our own JSON and CSV files, which share their field names. {@code NetworkFields} and {@code ResultFields} say what is written, {@code Elements} and {@code ResultReader} what is read. Internal: it may change in any release. */
@NullMarked
package org.opf.model.io.internal.document;

import org.jspecify.annotations.NullMarked;
