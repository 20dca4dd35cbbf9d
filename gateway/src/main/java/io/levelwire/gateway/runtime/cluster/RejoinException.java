package io.levelwire.gateway.runtime.cluster;

/** A node has left its election to fetch a snapshot in place of log that has been trimmed. It is to be closed and started again. */
public final class RejoinException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    RejoinException(String message) {
        super(message);
    }
}
