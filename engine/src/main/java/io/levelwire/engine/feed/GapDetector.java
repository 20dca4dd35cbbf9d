package io.levelwire.engine.feed;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.TickRouter;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Drops duplicate ticks and makes missing ones visible.
 *
 * <p>While a message is missing, every level is flagged. If no line delivers it within a second it is given up, with an
 * alarm; from then on the flag stays only on the prices that have not been renewed since it went missing. If it
 * comes after all, {@link LateTicks} says what of it applies. After an outage, {@link SourceContinuity} says when no tick was lost.
 */
public final class GapDetector {
    /** The parts of an instrument's state that a message can set. */
    public static final int LAST = 1;

    public static final int BID = 2;
    public static final int ASK = 4;
    public static final int HALT = 8;

    private static final long GAP_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long BETWEEN_ALARMS_NS = TimeUnit.MINUTES.toNanos(1);

    private final @Nullable SourceSequence[] sources = new SourceSequence[256];
    private final EngineClock clock;
    private final TickRouter tickRouter;
    private final OutputWriter outputs;
    private final EngineTimer timer;
    private final SourceContinuity continuity = new SourceContinuity();
    /** The sources whose late ticks may still apply. While there are any, every tick is noted for them. */
    private final List<SourceSequence> followed = new ArrayList<>();

    private int withGaps;
    private boolean keepsGap;

    public GapDetector(EngineClock clock, TickRouter tickRouter, OutputWriter outputs) {
        this.clock = clock;
        this.tickRouter = tickRouter;
        this.outputs = outputs;
        timer = clock.timer(EngineTimer.Rank.AGEING, -1, 0, this::expireGaps);
    }

    /** Tells whether a message is to be dropped as already seen, and counts it if so. */
    public boolean dropsDuplicate(int id, long sequence) {
        SourceSequence source = sources[id];
        if (source == null || !source.isDuplicate(sequence) || source.isLate(sequence)) {
            return false;
        }
        source.duplicates++;
        if (source.last() - sequence > 16L * SourceSequence.WINDOW && clock.nowNs() >= source.quietUntilNs) {
            source.quietUntilNs = clock.nowNs() + BETWEEN_ALARMS_NS;
            outputs.alarm(
                    AlarmKind.SOURCE_BEHIND,
                    "source " + id,
                    "it sends " + sequence + " after " + source.last() + ", and such ticks are dropped");
        }
        return true;
    }

    /** Takes a message that sets some parts of an instrument's state, and returns those to apply. */
    public int admit(int id, long sequence, long key, int parts) {
        continuity.onHeard(id, clock.nowNs());
        keepsGap = false;
        int current = id == 0 ? parts : admitNumbered(id, sequence, key, parts);
        for (int i = followed.size() - 1; i >= 0; i--) {
            SourceSequence source = followed.get(i);
            LateTicks late = requireNonNull(source.late);
            if (late.isFollowing()) {
                // Another source's tick is newer than all that this one has lost.
                late.follow(source == sources[id] ? sequence : source.last(), key, current);
            }
            if (!late.isFollowing()) {
                followed.remove(i);
            }
        }
        return current;
    }

    /** Tells whether the message just admitted was late, and a tick that is still lost may have replaced it. */
    public boolean keepsGap() {
        return keepsGap;
    }

    /** Tells whether every tick must go through {@link #admit}, and none through {@link #admitInOrder}. */
    public boolean needsEveryTick() {
        return !followed.isEmpty();
    }

    /** Flags the day's prices, until each is renewed or the sources show that they have lost nothing. */
    public void onOutage() {
        continuity.onOutage(
                clock.nowNs(),
                id -> sources[id] == null ? 0 : requireNonNull(sources[id]).last());
        // A tick that was lost in the outage may have replaced any that is late.
        followed.forEach(source -> requireNonNull(source.late).stopFollowing());
        followed.clear();
        tickRouter.flagOutage(true, clock.nowNs());
        tickRouter.notifyListeners();
    }

    /** Tells whether a source has yet to show that it lost nothing in an outage. */
    public boolean isAwaited(int id) {
        return continuity.awaits(id);
    }

    /** Follows a tick, once it has been applied, of a source that {@link #isAwaited} and has caught up with the time. */
    public void checkContinuity(int id) {
        SourceSequence source = requireNonNull(sources[id]);
        if (!source.hasGap() && continuity.onWhole(id, source.last())) {
            tickRouter.flagOutage(false, clock.nowNs());
            tickRouter.notifyListeners();
        }
    }

    /** Starts to keep what the engine's new rules need, and those of an earlier version did not. */
    public void onUpgradeFrom(EngineVersion earlier) {
        if (has(RuleChange.OUTAGES_ARE_FLAGGED) && !earlier.has(RuleChange.OUTAGES_ARE_FLAGGED)) {
            continuity.assumeHeard(clock.nowNs());
        }
        if (has(RuleChange.LATE_TICKS_APPLY) && !earlier.has(RuleChange.LATE_TICKS_APPLY)) {
            ids().forEach(id -> requireNonNull(sources[id]).late = new LateTicks());
        }
    }

    private int admitNumbered(int id, long sequence, long key, int parts) {
        SourceSequence source = sources[id];
        if (source == null) {
            source = newSource();
            sources[id] = source;
        }
        if (source.isLate(sequence)) {
            LateTicks late = requireNonNull(source.late);
            noteOutOfOrder();
            keepsGap = late.hasAfter(sequence) || hasOtherLostSince(source, late.firstFollowedNs());
            return late.take(sequence, key, parts);
        }
        boolean hadGap = source.hasGap();
        boolean fillsGap = sequence < source.last();
        int current = source.admit(sequence, key, parts, clock.nowNs());
        if (fillsGap && source.late != null) {
            noteOutOfOrder();
        }
        if (source.hasGap() != hadGap) {
            count(withGaps + (hadGap ? -1 : 1));
        }
        if (source.lost > 0) {
            follow(source);
        }
        return Math.max(current, 0);
    }

    /** A tick that comes out of order may be older than one that is still missing, whose loss must then flag its price too. */
    private void noteOutOfOrder() {
        for (SourceSequence source : sources) {
            if (source != null && source.hasGap()) {
                source.lostNs = clock.nowNs();
            }
        }
    }

    private boolean hasOtherLostSince(SourceSequence source, long timeNs) {
        for (SourceSequence other : sources) {
            if (other != null && other != source && other.lostNs >= timeNs) {
                return true;
            }
        }
        return false;
    }

    private void follow(SourceSequence source) {
        if (source.late != null && source.late.isFollowing() && !followed.contains(source)) {
            followed.add(source);
        }
    }

    private SourceSequence newSource() {
        SourceSequence source = new SourceSequence();
        source.late = has(RuleChange.LATE_TICKS_APPLY) ? new LateTicks() : null;
        return source;
    }

    private boolean has(RuleChange change) {
        return outputs.version().has(change);
    }

    /** Returns the number that follows a source's last, if it has sent any and none is missing; else 0. */
    public long nextInOrder(int id) {
        SourceSequence source = sources[id];
        return source == null
                        || source.hasGap()
                        || isAwaited(id)
                        || source.last() > Long.MAX_VALUE - SourceSequence.WINDOW
                ? 0
                : source.last() + 1;
    }

    /** Takes some messages whose numbers run on from {@link #nextInOrder}, once the clock is at the last of them. */
    public void admitInOrder(int id, int count) {
        continuity.onHeard(id, clock.nowNs());
        if (id != 0) {
            requireNonNull(sources[id]).advance(count);
        }
    }

    /** Returns a source's highest number before which none is still awaited, or 0. */
    public long settled(int id) {
        SourceSequence source = sources[id];
        return source == null ? 0 : source.settled();
    }

    /** Raises the alarm for a numbered source that has lost an exchange's packets, at most once a minute. */
    public void reportUnknownBook(int id) {
        SourceSequence source = sources[id];
        if (source != null && clock.nowNs() >= source.quietUntilNs) {
            source.quietUntilNs = clock.nowNs() + BETWEEN_ALARMS_NS;
            outputs.alarm(
                    AlarmKind.FEED_GAP,
                    "source " + id,
                    "it has lost packets of the exchange, and some books are unknown");
        }
    }

    /** Tells whether a source has sent anything. */
    public boolean has(long id) {
        return id > 0 && id < sources.length && sources[(int) id] != null;
    }

    /** Forgets the numbers of a source that there is, so that it can start again from any. */
    public void reset(int id) {
        SourceSequence source = requireNonNull(sources[id]);
        source.expireGaps(Long.MAX_VALUE);
        report(id, source);
        continuity.onBreak(id, clock.nowNs());
        followed.remove(source);
        sources[id] = null;
        recount();
    }

    /** Returns a line for each source. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        for (int id : ids()) {
            SourceSequence source = requireNonNull(sources[id]);
            lines.add("source " + id + ": at " + source.last() + ", " + source.duplicates + " duplicates"
                    + (source.late == null || source.late.count() == 0 ? "" : ", " + source.late.count() + " late")
                    + (source.hasGap() ? ", gap open" : "") + (isAwaited(id) ? ", awaited since the outage" : ""));
        }
        return lines;
    }

    private void expireGaps() {
        for (int id = 0; id < sources.length; id++) {
            SourceSequence source = sources[id];
            if (source != null) {
                source.expireGaps(clock.nowNs() - GAP_TIMEOUT_NS);
                report(id, source);
            }
        }
        recount();
    }

    private void report(int id, SourceSequence source) {
        if (source.lost > 0) {
            outputs.alarm(
                    AlarmKind.FEED_GAP,
                    "source " + id,
                    source.lost + " ticks before number " + source.last() + " are lost");
            source.lost = 0;
            follow(source);
            continuity.onBreak(id, clock.nowNs());
            tickRouter.flagGapUpTo(source.lostNs);
        }
    }

    private void recount() {
        int count = 0;
        for (SourceSequence source : sources) {
            count += source != null && source.hasGap() ? 1 : 0;
        }
        count(count);
        tickRouter.notifyListeners();
    }

    private void count(int newWithGaps) {
        withGaps = newWithGaps;
        tickRouter.gapOpen(withGaps > 0);
        if (withGaps > 0 && timer.dueNs() == EngineClock.NEVER) {
            clock.set(timer, clock.nowNs() + GAP_TIMEOUT_NS);
        }
    }

    private List<Integer> ids() {
        return IntStream.range(0, sources.length)
                .filter(id -> sources[id] != null)
                .boxed()
                .toList();
    }

    public void save(StateWriter out) {
        out.integer(timer.dueNs()).integer(withGaps).each(ids(), id -> {
            SourceSequence source = requireNonNull(sources[id]);
            source.save(out.integer(id));
            if (source.late != null) {
                source.late.save(out);
            }
        });
        if (has(RuleChange.OUTAGES_ARE_FLAGGED)) {
            continuity.save(out);
        }
    }

    public void restore(StateReader in) {
        clock.set(timer, in.integer());
        count(in.small());
        in.each(() -> {
            SourceSequence source = newSource();
            sources[in.small()] = source;
            source.restore(in);
            if (source.late != null) {
                source.late.restore(in);
                follow(source);
            }
        });
        if (has(RuleChange.OUTAGES_ARE_FLAGGED)) {
            continuity.restore(in);
        }
    }
}
