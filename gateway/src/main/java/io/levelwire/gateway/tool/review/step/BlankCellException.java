package io.levelwire.gateway.tool.review.step;

/** Stops a review because a rule needs a value that a candidate lacks. */
public final class BlankCellException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Candidate candidate;
    private final String column;

    BlankCellException(Candidate candidate, String column) {
        super(candidate.symbol() + " has no " + column, null, false, false);
        this.candidate = candidate;
        this.column = column;
    }

    public Candidate candidate() {
        return candidate;
    }

    public String column() {
        return column;
    }
}
