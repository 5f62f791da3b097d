/**
 * The one interior-point loop. It knows a {@code Problem} and a {@code KktSystem}, and neither grids nor matrices.
 * Start at {@code InteriorPointLoop}; the line search and its constants follow Waechter and Biegler (2006). Internal.
 */
@NullMarked
package org.opf.ipm.internal.loop;

import org.jspecify.annotations.NullMarked;
