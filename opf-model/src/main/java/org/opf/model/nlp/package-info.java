/**
 * Smooth optimisation problems. Write an {@link org.opf.model.nlp.Nlp} by hand, or let a {@link
 * org.opf.model.nlp.PatternModel} derive one from expressions. An {@link org.opf.model.nlp.OpfExtension} adds such
 * expressions to an OPF. Models and problems belong to one thread at a time.
 */
@NullMarked
package org.opf.model.nlp;

import org.jspecify.annotations.NullMarked;
