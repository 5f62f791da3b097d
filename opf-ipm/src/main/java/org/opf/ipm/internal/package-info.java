/** What the OPF and the general solver share around the loop. Internal: it may change in any release. */
@NullMarked
package org.opf.ipm.internal;

import org.jspecify.annotations.NullMarked;
