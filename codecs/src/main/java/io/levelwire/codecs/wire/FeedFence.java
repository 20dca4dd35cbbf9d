package io.levelwire.codecs.wire;

/**
 * The reserved value of an Aeron frame, by which a feed says which start of the appliance it has heard from. A later
 * start passes over that frame, because the feed will send again, in order, all that the journal lacks.
 */
public final class FeedFence {
    private static final int TIME_BITS = 48;
    private static final long TAG = 0x4c57;

    private FeedFence() {}

    /** Returns the value for a feed that has heard from the start at this time. */
    public static long of(long startedMs) {
        return TAG << TIME_BITS | startedMs;
    }

    /** Tells whether a frame was meant for a start before this time. An ordinary frame, with the value 0, never is. */
    public static boolean isBefore(long reservedValue, long startedMs) {
        return reservedValue >>> TIME_BITS == TAG && reservedValue < of(startedMs);
    }
}
