package io.levelwire.gateway.journal;

/** When a writer forces its records to disk. A clean close always does. */
public enum SyncPolicy {
    /** Writing back is left to the kernel. */
    NEVER,
    /** Every 100 ms, off the committing thread. */
    INTERVAL,
    /** A commit returns only when its record is on disk. */
    EVERY_COMMIT
}
