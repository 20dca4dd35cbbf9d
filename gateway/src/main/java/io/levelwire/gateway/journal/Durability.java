package io.levelwire.gateway.journal;

/**
 * How a writer guards against a power loss and a full disk.
 *
 * @param sync when records are forced to disk
 * @param reserveBytes the free space under which the disk counts as {@link DiskSpace#EXHAUSTED}
 * @param roll when a file is closed, so that it can be archived
 */
public record Durability(SyncPolicy sync, long reserveBytes, RollPolicy roll) {
    /** Syncs every 100 ms, with a reserve of 256 MiB. */
    public static final Durability DEFAULT = new Durability(SyncPolicy.INTERVAL, 256L << 20);

    public Durability {
        if (reserveBytes < 0) {
            throw new IllegalArgumentException("a reserve of " + reserveBytes + " bytes is negative");
        }
    }

    /** With {@link RollPolicy#DEFAULT}. */
    public Durability(SyncPolicy sync, long reserveBytes) {
        this(sync, reserveBytes, RollPolicy.DEFAULT);
    }
}
