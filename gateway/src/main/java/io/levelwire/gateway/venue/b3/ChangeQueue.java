package io.levelwire.gateway.venue.b3;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The changes of a channel's incomplete books, which wait for snapshots. It is a ring in which each instrument's changes are
 * linked. When it is full the oldest goes, and that instrument needs a later snapshot.
 */
final class ChangeQueue {
    static final long NONE = -1;

    private static final int SEQUENCE = BookChange.WIDTH;
    private static final int NEXT = SEQUENCE + 1;
    private static final int WIDTH = NEXT + 1;
    private static final int ENTRY_BYTES = (WIDTH + 1) * Long.BYTES;

    /** The limit until a snapshot shows that the channel has them, so that a capture without any takes little memory. */
    private static final int ENTRIES_WITHOUT_SNAPSHOTS = 1 << 14;

    private final int maxEntries;
    private int limit;
    private long[] entries = new long[WIDTH];
    private @Nullable B3Instrument[] owners = new B3Instrument[1];
    private long oldest;
    private long end;

    ChangeQueue(int maxBytes) {
        maxEntries = Integer.highestOneBit(Math.max(1, maxBytes / ENTRY_BYTES));
        limit = Math.min(maxEntries, ENTRIES_WITHOUT_SNAPSHOTS);
    }

    void expectSnapshots() {
        limit = maxEntries;
    }

    void add(B3Instrument instrument, long sequence, BookChange change) {
        while (oldest < end && owners[slot(oldest)] == null) {
            oldest++;
        }
        if (end - oldest == owners.length) {
            if (owners.length < limit) {
                grow();
            } else {
                B3Instrument owner = Objects.requireNonNull(owners[slot(oldest++)]);
                owner.neededSequence = Math.max(owner.neededSequence, remove(owner));
            }
        }
        int at = slot(end) * WIDTH;
        change.store(entries, at);
        entries[at + SEQUENCE] = sequence;
        entries[at + NEXT] = NONE;
        owners[slot(end)] = instrument;
        if (instrument.firstQueued == NONE) {
            instrument.firstQueued = end;
        } else {
            entries[slot(instrument.lastQueued) * WIDTH + NEXT] = end;
        }
        instrument.lastQueued = end++;
    }

    /** Takes an instrument's oldest change, and returns the number of its packet, or {@link #NONE}. */
    long poll(B3Instrument instrument, BookChange change) {
        if (instrument.firstQueued == NONE) {
            return NONE;
        }
        change.load(entries, slot(instrument.firstQueued) * WIDTH);
        return remove(instrument);
    }

    void discard(B3Instrument instrument) {
        while (instrument.firstQueued != NONE) {
            remove(instrument);
        }
    }

    private long remove(B3Instrument instrument) {
        int slot = slot(instrument.firstQueued);
        owners[slot] = null;
        instrument.firstQueued = entries[slot * WIDTH + NEXT];
        return entries[slot * WIDTH + SEQUENCE];
    }

    private int slot(long index) {
        return (int) (index & (owners.length - 1));
    }

    /** With the ring twice in a row, each entry is at its slot under the wider mask too. Only the slots in use are read. */
    private void grow() {
        int size = owners.length;
        entries = Arrays.copyOf(entries, 2 * size * WIDTH);
        owners = Arrays.copyOf(owners, 2 * size);
        System.arraycopy(entries, 0, entries, size * WIDTH, size * WIDTH);
        System.arraycopy(owners, 0, owners, size, size);
    }
}
