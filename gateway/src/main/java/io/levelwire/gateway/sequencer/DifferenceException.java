package io.levelwire.gateway.sequencer;

/** Two results that must be equal are not, such as a journal's outputs and its replay's. The command ends with exit code 1. */
public final class DifferenceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public DifferenceException(String message) {
        super(message);
    }
}
