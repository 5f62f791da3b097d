package org.opf.model.io.internal.matpower;

/** Abandons one cell or statement. It becomes a fault, and reading goes on after it. */
final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String reason;

    Refusal(String reason) {
        super(reason, null, false, false);
        this.reason = reason;
    }

    String reason() {
        return reason;
    }
}
