package io.levelwire.gateway.journal;

/**
 * When a writer starts a new queue file: at whichever limit comes first.
 *
 * @param bytes once the file's records take this much
 * @param intervalMs at each multiple of this since midnight UTC of 1970-01-01
 */
public record RollPolicy(long bytes, long intervalMs) {
    /** At 1 GiB, and at midnight UTC. */
    public static final RollPolicy DEFAULT = new RollPolicy(1L << 30, QueueAppender.DAY_MS);

    public RollPolicy {
        if (bytes <= QueueLayout.FIRST_RECORD_OFFSET || intervalMs < 1) {
            throw new IllegalArgumentException("files cannot roll at " + bytes + " bytes or " + intervalMs + " ms");
        }
    }
}
