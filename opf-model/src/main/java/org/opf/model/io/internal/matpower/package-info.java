/** MATPOWER files. {@code Script} runs a .m file to give named values, and {@code CaseReader} makes a network of them. Internal: it may change in any release. */
@NullMarked
package org.opf.model.io.internal.matpower;

import org.jspecify.annotations.NullMarked;
