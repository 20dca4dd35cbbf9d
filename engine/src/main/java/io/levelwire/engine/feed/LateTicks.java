package io.levelwire.engine.feed;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.Arrays;
import java.util.TreeSet;
import org.agrona.collections.Long2LongHashMap;
import org.agrona.collections.LongArrayList;

/**
 * The numbers of one source that were given up, and what later ticks have set, so that one which still comes applies only
 * the parts that nothing newer has replaced. It follows the ticks for a while after each loss, and allocates only to grow.
 */
final class LateTicks {
    /** For how many ticks after a loss it follows them. */
    static final int HORIZON = 65_536;

    private static final int MAX_KEYS = 4 * HORIZON;
    private static final int MAX_RANGES = 1024;
    private static final int PARTS = 4;

    /** The first and the last number of each range that was given up, in order. */
    private final LongArrayList ranges = new LongArrayList();
    /** For each part, by instrument, the latest number that has set it. */
    private final Long2LongHashMap[] setBy = new Long2LongHashMap[PARTS];

    /** The first loss that it has followed the ticks since, and when that tick went missing. */
    private long firstFollowed;

    private long firstFollowedNs;
    private int ticksToFollow;
    private long count;

    LateTicks() {
        Arrays.setAll(setBy, part -> new Long2LongHashMap(0));
    }

    long count() {
        return count;
    }

    boolean isFollowing() {
        return ticksToFollow > 0;
    }

    long firstFollowedNs() {
        return firstFollowedNs;
    }

    /** Adds numbers, above all that it has, which have been missing since a time. */
    void giveUp(long first, long last, long sinceNs) {
        if (!isFollowing()) {
            firstFollowed = first;
            firstFollowedNs = sinceNs;
        }
        ticksToFollow = HORIZON;
        if (!ranges.isEmpty() && ranges.getLong(ranges.size() - 1) == first - 1) {
            ranges.setLong(ranges.size() - 1, last);
        } else {
            insert(ranges.size(), first, last);
        }
    }

    /** Notes that the tick with this number has set some parts of an instrument's state. */
    void note(long sequence, long key, int parts) {
        for (int part = 0; part < PARTS; part++) {
            if ((parts >> part & 1) != 0 && setBy[part].get(key) < sequence) {
                setBy[part].put(key, sequence);
            }
        }
    }

    /** Notes a tick as it comes, and stops following at the horizon. */
    void follow(long sequence, long key, int parts) {
        note(sequence, key, parts);
        if (--ticksToFollow == 0 || setBy[0].size() + setBy[1].size() + setBy[2].size() + setBy[3].size() > MAX_KEYS) {
            stopFollowing();
        }
    }

    /** From now on the ticks that it has are only counted when they come. */
    void stopFollowing() {
        ticksToFollow = 0;
        for (Long2LongHashMap keys : setBy) {
            keys.clear();
        }
    }

    boolean has(long sequence) {
        return rangeOf(sequence) >= 0;
    }

    boolean hasAfter(long sequence) {
        return !ranges.isEmpty() && ranges.getLong(ranges.size() - 1) > sequence;
    }

    /** Takes a tick that it {@link #has}, and returns those of its parts that are known not to have been replaced. */
    int take(long sequence, long key, int parts) {
        count++;
        int current = isFollowing() && sequence >= firstFollowed ? parts : 0;
        for (int part = 0; part < PARTS; part++) {
            current &= setBy[part].get(key) > sequence ? ~(1 << part) : -1;
        }
        int at = rangeOf(sequence);
        long first = ranges.removeAt(at);
        long last = ranges.removeAt(at);
        if (sequence < last) {
            insert(at, sequence + 1, last);
        }
        if (first < sequence) {
            insert(at, first, sequence - 1);
        }
        if (!hasAfter(firstFollowed - 1)) {
            stopFollowing();
        }
        return current;
    }

    private void insert(int at, long first, long last) {
        ranges.addLong(at, last);
        ranges.addLong(at, first);
        if (ranges.size() > 2 * MAX_RANGES) {
            ranges.removeAt(0);
            ranges.removeAt(0);
        }
    }

    /** Searches from the latest, near which the other line's duplicates are. */
    private int rangeOf(long sequence) {
        for (int at = ranges.size() - 2; at >= 0 && ranges.getLong(at + 1) >= sequence; at -= 2) {
            if (ranges.getLong(at) <= sequence) {
                return at;
            }
        }
        return -1;
    }

    void save(StateWriter out) {
        out.integer(count)
                .integer(firstFollowed)
                .integer(firstFollowedNs)
                .integer(ticksToFollow)
                .each(ranges, out::integer);
        for (Long2LongHashMap keys : setBy) {
            out.each(new TreeSet<>(keys.keySet()), key -> out.integer(key).integer(keys.get(key.longValue())));
        }
    }

    void restore(StateReader in) {
        count = in.integer();
        firstFollowed = in.integer();
        firstFollowedNs = in.integer();
        ticksToFollow = in.small();
        in.each(() -> ranges.addLong(in.integer()));
        for (Long2LongHashMap keys : setBy) {
            in.each(() -> keys.put(in.integer(), in.integer()));
        }
    }
}
