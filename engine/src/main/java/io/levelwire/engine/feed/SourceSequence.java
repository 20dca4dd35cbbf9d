package io.levelwire.engine.feed;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * The sequence numbers of one source, which may arrive over several lines and so twice, late, or never.
 *
 * <p>A message after a gap is applied at once. While the gap is open a ring remembers what each later message set, so
 * that one which fills the gap applies only the parts that nothing newer has replaced. Hot: allocates only when made.
 */
final class SourceSequence {
    /** Returned for a message that has been seen, or given up. */
    static final int DUPLICATE = -1;

    /** A missing message is given up once this many have followed it. */
    static final int WINDOW = 4096;

    private static final int MISSING = -1;

    /** For a message that has arrived its instrument, and for a missing one the time since when. */
    private final long[] keysOrTimes = new long[WINDOW];

    private final byte[] parts = new byte[WINDOW];
    private long last;

    /** The oldest missing message, while any is. */
    private long oldest;

    private int missing;

    /** How many have been given up since that was last reported, and when the latest of them went missing. */
    long lost;

    long lostNs;
    long duplicates;

    /** When it may next be reported as far behind. */
    long quietUntilNs;

    /** Null under rules that forget a message once it is given up. */
    @Nullable
    LateTicks late;

    long last() {
        return last;
    }

    /** Returns the highest number before which none is still awaited. */
    long settled() {
        return missing == 0 ? last : oldest - 1;
    }

    /** Takes the next messages in order, while none is missing. */
    void advance(int count) {
        last += count;
    }

    boolean hasGap() {
        return missing > 0 || lost > 0;
    }

    boolean isDuplicate(long sequence) {
        return sequence <= last && (missing == 0 || sequence < oldest || parts[slot(sequence)] != MISSING);
    }

    /** Tells whether a message was given up, and has not come since. */
    boolean isLate(long sequence) {
        return sequence < last && late != null && late.has(sequence);
    }

    /** Takes a message that sets some parts of an instrument's state, as bits, and returns those to apply. */
    int admit(long sequence, long key, int newParts, long nowNs) {
        if (missing == 0 && (sequence == last + 1 || last == 0)) {
            last = sequence;
            return newParts;
        }
        if (isDuplicate(sequence)) {
            return DUPLICATE;
        }
        return sequence > last ? openGap(sequence, key, newParts, nowNs) : fillGap(sequence, key, newParts);
    }

    /** Gives up the messages that have been missing since a time or longer. */
    void expireGaps(long sinceNs) {
        while (missing > 0 && keysOrTimes[slot(oldest)] <= sinceNs) {
            loseOldest();
        }
    }

    private int openGap(long sequence, long key, int newParts, long nowNs) {
        while (missing > 0 && sequence - oldest >= WINDOW) {
            loseOldest();
        }
        if (sequence - last > WINDOW) {
            lost = Math.max(lost + (sequence - last - 1), sequence - last - 1);
            lostNs = nowNs;
            if (late != null) {
                late.giveUp(last + 1, sequence - 1, nowNs);
            }
        } else {
            for (long skipped = last + 1; skipped < sequence; skipped++) {
                oldest = missing++ == 0 ? skipped : oldest;
                put(skipped, nowNs, MISSING);
            }
        }
        last = sequence;
        put(sequence, key, newParts);
        return newParts;
    }

    private int fillGap(long sequence, long key, int newParts) {
        int current = newParts;
        for (long later = last; later > sequence; later--) {
            if (parts[slot(later)] != MISSING && keysOrTimes[slot(later)] == key) {
                current &= ~parts[slot(later)];
            }
        }
        resolve(sequence, key, newParts);
        return current;
    }

    private void loseOldest() {
        lost = Math.max(lost, lost + 1);
        lostNs = Math.max(lostNs, keysOrTimes[slot(oldest)]);
        if (late != null) {
            // The ring has what was set before the late ticks were being followed.
            for (long later = late.isFollowing() ? oldest : last; later > oldest; later--) {
                late.note(later, keysOrTimes[slot(later)], parts[slot(later)] == MISSING ? 0 : parts[slot(later)]);
            }
            late.giveUp(oldest, oldest, keysOrTimes[slot(oldest)]);
        }
        resolve(oldest, 0, 0);
    }

    private void resolve(long sequence, long key, int newParts) {
        put(sequence, key, newParts);
        missing--;
        while (missing > 0 && parts[slot(oldest)] != MISSING) {
            oldest++;
        }
    }

    private void put(long sequence, long keyOrTime, int newParts) {
        keysOrTimes[slot(sequence)] = keyOrTime;
        parts[slot(sequence)] = (byte) newParts;
    }

    private static int slot(long sequence) {
        return (int) sequence & (WINDOW - 1);
    }

    void save(StateWriter out) {
        out.integer(last)
                .integer(missing)
                .integer(lost)
                .integer(lostNs)
                .integer(duplicates)
                .integer(quietUntilNs);
        int span = missing == 0 ? 0 : (int) (last - oldest) + 1;
        out.integer(span);
        for (int back = 0; back < span; back++) {
            out.integer(keysOrTimes[slot(last - back)]).integer(parts[slot(last - back)]);
        }
    }

    void restore(StateReader in) {
        last = in.integer();
        missing = in.small();
        lost = in.integer();
        lostNs = in.integer();
        duplicates = in.integer();
        quietUntilNs = in.integer();
        int span = in.small();
        oldest = last - span + 1;
        for (int back = 0; back < span; back++) {
            put(last - back, in.integer(), in.small());
        }
    }
}
