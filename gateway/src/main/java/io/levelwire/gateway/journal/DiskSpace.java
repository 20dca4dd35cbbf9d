package io.levelwire.gateway.journal;

/** How the free space of a journal's disk compares with {@link Durability#reserveBytes}. */
public enum DiskSpace {
    /** At least four times the reserve. */
    AMPLE,
    /** Under four times the reserve: time for an alarm. */
    LOW,
    /** Under the reserve: time for a clean stop, while commits still succeed. */
    EXHAUSTED;

    private static final int LOW_FACTOR = 4;

    static DiskSpace of(long freeBytes, long reserveBytes) {
        if (freeBytes < reserveBytes) {
            return EXHAUSTED;
        }
        return freeBytes / LOW_FACTOR < reserveBytes ? LOW : AMPLE;
    }
}
