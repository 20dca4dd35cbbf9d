package io.levelwire.gateway.runtime.cluster;

/** A node's election is getting nowhere. Closing the node and starting it again clears what Aeron is waiting for. */
public final class StuckElectionException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StuckElectionException(String message) {
        super(message);
    }
}
