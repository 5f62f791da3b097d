package org.opf.model;

/** Which of a branch's three ratings applies. */
public enum Rating {
    /** Long term. */
    A,
    /** Short term. */
    B,
    /** Emergency. */
    C
}
