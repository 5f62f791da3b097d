package org.opf.model;

/** A bus's role. */
public enum BusType {
    /** In a power flow, its active and reactive injections are given. */
    PQ,
    /** In a power flow, its generators hold the voltage. */
    PV,
    /** Its angle is fixed; in a power flow it also balances its island. */
    REFERENCE,
    /** Out of service, with all that is connected to it. */
    ISOLATED
}
