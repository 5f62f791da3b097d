package org.opf.model.nlp;

/** What a node of an expression does. */
enum Op {
    CONSTANT,
    DATA,
    VARIABLE,
    ADD,
    MULTIPLY,
    POWER,
    SIN,
    COS,
    EXP,
    LOG,
    /** A user's function; the node's number says which derivative. */
    APPLY
}
