package io.levelwire.gateway.tool.review.expression;

/** Thrown when an expression needs a value that is missing. A missing value is never treated as zero. */
public final class MissingValueException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final String name;

    public MissingValueException(String name) {
        super(name, null, false, false);
        this.name = name;
    }

    /** Returns the column that has no value. */
    public String name() {
        return name;
    }
}
