package io.levelwire.gateway.error;

/** A fault of the machine or of another process, not of the input. The command ends with exit code 3. */
public final class EnvironmentException extends RuntimeException {
    /** Both parts are clauses without a full stop: what is wrong, and what to do about it. */
    public EnvironmentException(String cause, String remedy) {
        super(cause + "; " + remedy);
    }

    /** Keeps the underlying exception for {@code --debug}. */
    public EnvironmentException(String cause, String remedy, Throwable underlying) {
        super(cause + "; " + remedy, underlying);
    }
}
