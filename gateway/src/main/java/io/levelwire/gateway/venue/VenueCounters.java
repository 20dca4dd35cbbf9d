package io.levelwire.gateway.venue;

import java.util.concurrent.atomic.AtomicLongArray;

/** The value of each {@link VenueCounter}. One thread counts, and any may read. */
public final class VenueCounters {
    private final AtomicLongArray values = new AtomicLongArray(VenueCounter.values().length);

    public void increment(VenueCounter counter) {
        add(counter, 1);
    }

    @SuppressWarnings("EnumOrdinal")
    public void add(VenueCounter counter, long count) {
        values.setOpaque(counter.ordinal(), values.getPlain(counter.ordinal()) + count);
    }

    @SuppressWarnings("EnumOrdinal")
    public long get(VenueCounter counter) {
        return values.getOpaque(counter.ordinal());
    }
}
