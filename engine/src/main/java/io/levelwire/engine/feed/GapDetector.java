package io.levelwire.engine.feed;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.TickRouter;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Drops duplicate ticks and makes missing ones visible.
 *
 * <p>While a message is missing, every level is flagged. If no line delivers it within a second it is given up, with an
 * alarm; from then on the flag stays only on the prices that have not been renewed since it went missing.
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
    private int withGaps;

    public GapDetector(EngineClock clock, TickRouter tickRouter, OutputWriter outputs) {
        this.clock = clock;
        this.tickRouter = tickRouter;
        this.outputs = outputs;
        timer = clock.timer(EngineTimer.Rank.AGEING, -1, 0, this::expireGaps);
    }

    /** Tells whether a message is to be dropped as already seen, and counts it if so. */
    public boolean dropsDuplicate(int id, long sequence) {
        SourceSequence source = sources[id];
        if (source == null || !source.isDuplicate(sequence)) {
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
        if (id == 0) {
            return parts;
        }
        SourceSequence source = sources[id];
        if (source == null) {
            source = new SourceSequence();
            sources[id] = source;
        }
        boolean hadGap = source.hasGap();
        int current = source.admit(sequence, key, parts, clock.nowNs());
        if (source.hasGap() != hadGap) {
            count(withGaps + (hadGap ? -1 : 1));
        }
        return Math.max(current, 0);
    }

    /** Returns the number that follows a source's last, if it has sent any and none is missing; else 0. */
    public long nextInOrder(int id) {
        SourceSequence source = sources[id];
        return source == null || source.hasGap() || source.last() > Long.MAX_VALUE - SourceSequence.WINDOW
                ? 0
                : source.last() + 1;
    }

    /** Takes some messages whose numbers run on from {@link #nextInOrder}. */
    public void admitInOrder(int id, int count) {
        if (id != 0) {
            requireNonNull(sources[id]).advance(count);
        }
    }

    /** Returns a source's highest number before which none is still awaited, or 0. */
    public long settled(int id) {
        SourceSequence source = sources[id];
        return source == null ? 0 : source.settled();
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
        sources[id] = null;
        recount();
    }

    /** Returns a line for each source. */
    public List<String> describe() {
        List<String> lines = new ArrayList<>();
        for (int id : ids()) {
            SourceSequence source = requireNonNull(sources[id]);
            lines.add("source " + id + ": at " + source.last() + ", " + source.duplicates + " duplicates"
                    + (source.hasGap() ? ", gap open" : ""));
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
        out.integer(timer.dueNs())
                .integer(withGaps)
                .each(ids(), id -> requireNonNull(sources[id]).save(out.integer(id)));
    }

    public void restore(StateReader in) {
        clock.set(timer, in.integer());
        count(in.small());
        in.each(() -> {
            SourceSequence source = new SourceSequence();
            sources[in.small()] = source;
            source.restore(in);
        });
    }
}
