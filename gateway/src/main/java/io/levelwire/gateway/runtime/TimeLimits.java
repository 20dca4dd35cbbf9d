package io.levelwire.gateway.runtime;

import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.feed.TimestampGuard;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.version.EngineVersion;
import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.OffsetEpochNanoClock;
import org.jspecify.annotations.Nullable;

/**
 * The time source and timestamp limits. A null takes the journal's setting, or the default for a new journal.
 *
 * @param maxJumpNs how far time may move at once: by a feed's message, or between a stop and the next start
 * @param maxLagNs how far a tick may be behind the engine's time; 0 for any distance
 */
public record TimeLimits(
        @Nullable TimeSource source,
        @Nullable Long maxJumpNs,
        @Nullable Long maxLagNs) {
    /** Longer than any holiday, and shorter than a mistake in the month or the year. */
    private static final long DEFAULT_MAX_JUMP_NS = TimeUnit.DAYS.toNanos(10);

    /** Takes time from a source, with the default limits. */
    public static TimeLimits of(TimeSource source) {
        return new TimeLimits(source, null, null);
    }

    /** Returns a clock that is set once and never again, so that a step of the machine's cannot run the engine through a close. */
    public static EpochNanoClock wallClock() {
        return new OffsetEpochNanoClock(100, 250, Long.MAX_VALUE);
    }

    public TimeSource sourceOrDefault() {
        return source == null ? TimeSource.WALL : source;
    }

    long maxJumpOrDefaultNs() {
        return maxJumpNs == null ? DEFAULT_MAX_JUMP_NS : maxJumpNs;
    }

    /** In wall time ticks may be of any age unless told otherwise, so that an old file can be played. */
    public Start start(int run, Partition partition) {
        TimeSource time = sourceOrDefault();
        return new Start(
                run,
                time,
                maxJumpOrDefaultNs(),
                maxLagNs != null ? maxLagNs : time == TimeSource.FEED ? TimestampGuard.TICK_STEP_NS : 0,
                partition,
                0,
                EngineVersion.LATEST);
    }
}
