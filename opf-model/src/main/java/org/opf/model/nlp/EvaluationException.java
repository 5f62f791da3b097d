package org.opf.model.nlp;

/** A user's function threw. The message names the term, and the cause is what was thrown. */
public final class EvaluationException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public EvaluationException(String term, RuntimeException cause) {
        super(term + " threw " + cause, cause);
    }
}
