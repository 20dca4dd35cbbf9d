package io.levelwire.gateway.core;

/** A journal's outputs are not what its inputs give. The command ends with exit code 1. */
public final class DifferenceException extends RuntimeException {
    private static final long serialVersionUID = 1;

    DifferenceException(String message) {
        super(message);
    }

    DifferenceException(String message, Throwable underlying) {
        super(message, underlying);
    }
}
