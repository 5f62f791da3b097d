/** Short programs that use the library. Run them from the project's root. */
@NullMarked
package org.opf.examples;

import org.jspecify.annotations.NullMarked;
