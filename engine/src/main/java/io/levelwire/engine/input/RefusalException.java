package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.RefusalReason;

/**
 * Says that an input cannot be right. Whoever throws it must not yet have changed anything that matters: the engine
 * turns it into a {@code Refusal} and carries on. Every other exception is a broken invariant.
 */
public final class RefusalException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final RefusalReason reason;
    private final String text;
    private final long subject;
    private final String symbol;

    /** Refuses the input in hand. The text is a clause that a user can act on. */
    public RefusalException(RefusalReason reason, String text) {
        this(reason, text, 0, "");
    }

    /** Refuses an earlier input, by its sequence number, or the input in hand for 0. */
    public RefusalException(RefusalReason reason, String text, long subject, String symbol) {
        super(text, null, false, false);
        this.reason = reason;
        this.text = text;
        this.subject = subject;
        this.symbol = symbol;
    }

    /** Refuses a value as out of range unless the condition holds. */
    public static void require(boolean condition, String text) {
        if (!condition) {
            throw new RefusalException(RefusalReason.OUT_OF_RANGE, text);
        }
    }

    /** Returns this refusal with a subject, if it had none. */
    public RefusalException about(long defaultSubject) {
        return new RefusalException(reason, text, subject == 0 ? defaultSubject : subject, symbol);
    }

    /** Returns this refusal with an index's id before its text. */
    public RefusalException in(String indexId) {
        return new RefusalException(reason, indexId + ": " + text, subject, symbol);
    }

    public RefusalReason reason() {
        return reason;
    }

    public String text() {
        return text;
    }

    public long subject() {
        return subject;
    }

    public String symbol() {
        return symbol;
    }
}
