/** The {@code opf} command. Its commands, flags, exit codes and JSON are public; its classes are not an API. */
@NullMarked
package org.opf.cli;

import org.jspecify.annotations.NullMarked;
