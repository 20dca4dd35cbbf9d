package io.levelwire.gateway.tool.review.expression;

/** Thrown when an expression needs a value that a candidate lacks. A missing value is never treated as zero. */
public final class MissingValueException extends RuntimeException {
    public final String symbol;

    /** The column that has no value; empty for a measure of the history. */
    public final String column;

    public MissingValueException(String symbol, String column) {
        super(symbol + " has no " + column, null, false, false);
        this.symbol = symbol;
        this.column = column;
    }
}
