package io.levelwire.engine.feed;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * Finds out whether ticks were lost in an outage. None were if every source that had been sending goes on from its last
 * number. Unnumbered ticks can show no such thing.
 */
final class SourceContinuity {
    /** A source that has been silent for this long has set none of the day's prices. */
    private static final long SILENCE_NS = TimeUnit.DAYS.toNanos(1);

    private static final long NEVER = -SILENCE_NS - 1;
    private static final int UNNUMBERED = 0;

    private final long[] heardNs = new long[256];
    /** By source, the number that it has yet to go on from; else 0. */
    private final long[] awaitedAfter = new long[256];

    private int awaited;

    SourceContinuity() {
        Arrays.fill(heardNs, NEVER);
    }

    void onHeard(int id, long nowNs) {
        heardNs[id] = nowNs;
    }

    boolean awaits(int id) {
        return awaitedAfter[id] != 0;
    }

    void onOutage(long nowNs, IntToLongFunction lastOfSource) {
        awaited = 0;
        // A source that has been reset has no number to go on from, any more than unnumbered ticks have.
        boolean canShow = IntStream.range(0, heardNs.length)
                .noneMatch(id -> nowNs - heardNs[id] <= SILENCE_NS && lastOfSource.applyAsLong(id) == 0);
        for (int id = 1; id < heardNs.length; id++) {
            boolean isAwaited = canShow && nowNs - heardNs[id] <= SILENCE_NS;
            awaitedAfter[id] = isAwaited ? lastOfSource.applyAsLong(id) : 0;
            awaited += awaits(id) ? 1 : 0;
        }
    }

    /** Notes that a source is whole up to a number, and tells whether that was the last that had to be shown. */
    boolean onWhole(int id, long last) {
        if (!awaits(id) || last <= awaitedAfter[id]) {
            return false;
        }
        awaitedAfter[id] = 0;
        return --awaited == 0;
    }

    /** Notes that a source has lost ticks or its numbers. If it was awaited, a later outage cannot clear this one's flags. */
    void onBreak(int id, long nowNs) {
        if (awaits(id)) {
            Arrays.fill(awaitedAfter, 0);
            awaited = 0;
            heardNs[UNNUMBERED] = nowNs;
        }
    }

    /** Forgets who has sent when, which the first rules did not keep, and takes it that anyone may have. */
    void assumeHeard(long nowNs) {
        Arrays.fill(heardNs, nowNs);
    }

    void save(StateWriter out) {
        out.each(
                IntStream.range(0, heardNs.length)
                        .filter(id -> heardNs[id] != NEVER)
                        .boxed()
                        .toList(),
                id -> out.integer(id).integer(heardNs[id]).integer(awaitedAfter[id]));
    }

    void restore(StateReader in) {
        in.each(() -> {
            int id = in.small();
            heardNs[id] = in.integer();
            awaitedAfter[id] = in.integer();
            awaited += awaits(id) ? 1 : 0;
        });
    }
}
