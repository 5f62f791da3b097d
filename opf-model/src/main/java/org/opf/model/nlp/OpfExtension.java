package org.opf.model.nlp;

/** A user's own variables, costs and constraints in an OPF. */
@FunctionalInterface
public interface OpfExtension {
    /** Adds them to a fresh model. The solver and the checker each call this, and must be told the same. */
    void define(OpfModel model);
}
