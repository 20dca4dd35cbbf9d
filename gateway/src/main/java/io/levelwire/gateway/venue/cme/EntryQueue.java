package io.levelwire.gateway.venue.cme;

import java.util.Arrays;

/** An instrument's latest entries, with no {@code RptSeq} missing among them, to be replayed on a snapshot. The oldest give way. */
final class EntryQueue {
    static final int MAX_ENTRIES = 4096;

    private static final int FIRST_ENTRIES = 16;
    private static final int ENTRY_BYTES = 2 * Long.BYTES;

    /** What all the queues of a handler may still take, beyond their first few entries. */
    static final class ByteBudget {
        private long left;

        ByteBudget(long bytes) {
            left = bytes;
        }

        boolean take(long bytes) {
            boolean isAvailable = bytes <= left;
            left -= isAvailable ? bytes : 0;
            return isAvailable;
        }
    }

    private final ByteBudget budget;

    /** A ring of pairs, an update and its price, indexed by {@code RptSeq}. */
    private long[] ring = new long[2 * FIRST_ENTRIES];

    private long last;
    private int count;

    EntryQueue(ByteBudget budget) {
        this.budget = budget;
    }

    void add(long rptSeq, int update, long price) {
        if (rptSeq != last + 1) {
            count = 0;
        }
        int capacity = ring.length / 2;
        if (count == capacity && capacity < MAX_ENTRIES && budget.take((long) capacity * ENTRY_BYTES)) {
            // With two copies of the ring, every entry is in its place under the longer mask.
            ring = Arrays.copyOf(ring, 2 * ring.length);
            System.arraycopy(ring, 0, ring, ring.length / 2, ring.length / 2);
        }
        ring[slot(rptSeq)] = update;
        ring[slot(rptSeq) + 1] = price;
        last = rptSeq;
        count = Math.min(count + 1, ring.length / 2);
    }

    /** Tells whether it has every entry after one {@code RptSeq}, up to another. */
    boolean covers(long after, long through) {
        return through == last && last - after <= count;
    }

    int update(long rptSeq) {
        return (int) ring[slot(rptSeq)];
    }

    long price(long rptSeq) {
        return ring[slot(rptSeq) + 1];
    }

    void clear() {
        count = 0;
    }

    private int slot(long rptSeq) {
        return (int) (2 * rptSeq) & (ring.length - 1);
    }
}
