package io.levelwire.engine.feed;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.index.IndexRegistry;
import io.levelwire.engine.input.EndOfDay;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.Start;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.time.Instant;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;

/**
 * Keeps a wrong timestamp from running the clock through closes and rolls, which nothing can undo.
 *
 * <p>In wall time no message moves the clock. In feed time a tick cannot carry it more than an hour if that passes a
 * close or a cut-off: that takes a {@code Clock} or an {@code EndOfDay}. Even those cannot go further than a limit past
 * the engine's time, or past the last date of the folder that it started with.
 */
public final class TimestampGuard {
    /** The longest step that a tick may take through a close by itself. */
    public static final long TICK_STEP_NS = TimeUnit.HOURS.toNanos(1);

    /** In wall time, a tick that is stamped no longer ago than this is as old as its arrival. Clocks differ. */
    private static final long USUAL_DELAY_NS = TimeUnit.MINUTES.toNanos(1);

    private static final long BETWEEN_ALARMS_NS = TimeUnit.MINUTES.toNanos(1);

    private final OutputWriter outputs;
    private final EngineClock clock;
    private final IndexRegistry indices;
    private Start start = new Start(0, TimeSource.WALL);
    private boolean feedTime;
    private long maxLagNs = Long.MAX_VALUE;
    private long usualLagNs = Long.MAX_VALUE;
    private long quietUntilNs;
    private long knownNs;

    // The latest end of day, and the time at which it left the engine.
    private EndOfDay lastEnd = new EndOfDay(null);
    private long lastEndNs = -1;

    public TimestampGuard(EngineClock clock, IndexRegistry indices, OutputWriter outputs) {
        this.outputs = outputs;
        this.clock = clock;
        this.indices = indices;
    }

    public void start(Start newStart) {
        start = newStart;
        feedTime = start.timeSource() == TimeSource.FEED;
        maxLagNs = start.maxLagNs() == 0 ? Long.MAX_VALUE : start.maxLagNs();
        followVersion();
    }

    /** Takes up the engine's version, after that has changed. */
    public void followVersion() {
        usualLagNs = !feedTime && outputs.version().has(RuleChange.OLD_TICKS_ARE_STALE)
                ? Math.min(maxLagNs, USUAL_DELAY_NS)
                : maxLagNs;
    }

    /** Goes on in feed time, with no limit on a jump and no slices. */
    public void trustFeed(long lagNs) {
        start(new Start(start.run(), TimeSource.FEED, 0, lagNs, start.partition(), 0, start.version()));
    }

    public int sliceLevels() {
        return start.sliceLevels();
    }

    public void setSliceLevels(int levels) {
        start = start.inSlices(levels);
    }

    public boolean isFeedTime() {
        return feedTime;
    }

    /** Notes a date that came from the operator's own files, and so is no jump. */
    public void trust(LocalDate date) {
        knownNs = Math.max(knownNs, TimeUnit.DAYS.toNanos(date.toEpochDay() + 1));
    }

    public boolean isTooOld(long tickNs, long nowNs) {
        return nowNs - tickNs > maxLagNs;
    }

    /** Tells whether a tick is too old, or else so far behind the wall clock that its stamp gives its age. */
    public boolean isBehind(long tickNs, long nowNs) {
        return nowNs - tickNs > usualLagNs;
    }

    /** Raises the alarm for a tick that is behind and applies, at most once a minute. */
    public void reportBehind(int source, long tickNs) {
        if (clock.nowNs() >= quietUntilNs) {
            quietUntilNs = clock.nowNs() + BETWEEN_ALARMS_NS;
            outputs.alarm(
                    AlarmKind.OLD_TICKS,
                    "source " + source,
                    "a tick is stamped " + Instant.ofEpochSecond(0, tickNs) + ", which is "
                            + TimeUnit.NANOSECONDS.toSeconds(clock.nowNs() - tickNs) + " seconds ago");
        }
    }

    /** Returns the latest time that a tick can have without firing a timer or needing a further look; -1 if a timer is due. */
    public long latestOrdinaryNs() {
        if (!feedTime) {
            return InputFields.END_OF_TIME_NS - 1;
        }
        return clock.nextDueNs() <= clock.nowNs()
                ? -1
                : Math.min(Math.min(clock.nextDueNs(), InputFields.END_OF_TIME_NS) - 1, clock.nowNs() + TICK_STEP_NS);
    }

    public boolean allowsTick(long timeNs) {
        return timeNs - clock.nowNs() <= TICK_STEP_NS
                || !feedTime
                || start.maxJumpNs() == 0
                || (allowsJump(timeNs) && timeNs < indices.sessions().nextBoundaryNs());
    }

    public boolean allowsJump(long timeNs) {
        return start.maxJumpNs() == 0 || timeNs - Math.max(clock.nowNs(), knownNs) <= start.maxJumpNs();
    }

    /** Notes an end of day that has been applied. */
    public void onEnded(EndOfDay end) {
        lastEnd = end;
        lastEndNs = clock.nowNs();
    }

    /** Tells whether an end of day is the latest one over again, as from a feed that did not hear that it was journaled. */
    public boolean isRepeated(EndOfDay end) {
        return clock.nowNs() == lastEndNs && end.equals(lastEnd);
    }

    /** Refuses a date from the market data channel that lies too far ahead. */
    public void check(LocalDate date) {
        require(allowsJump(TimeUnit.DAYS.toNanos(date.toEpochDay())), date + " is too far ahead of the engine's time");
    }

    public void save(StateWriter out) {
        EngineVersion version = outputs.version();
        out.input(start).integer(knownNs);
        if (version.has(RuleChange.END_OF_DAY_ONCE)) {
            out.input(lastEnd).integer(lastEndNs);
        }
        if (version.has(RuleChange.OLD_TICKS_ARE_STALE)) {
            out.integer(quietUntilNs);
        }
    }

    public void restore(StateReader in) {
        EngineVersion version = outputs.version();
        start(Start.decode(in.message()));
        knownNs = in.integer();
        if (version.has(RuleChange.END_OF_DAY_ONCE)) {
            lastEnd = EndOfDay.decode(in.message());
            lastEndNs = in.integer();
        }
        if (version.has(RuleChange.OLD_TICKS_ARE_STALE)) {
            quietUntilNs = in.integer();
        }
    }
}
