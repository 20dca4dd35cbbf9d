package io.levelwire.engine.dissemination;

import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.pricing.CycleSnapshot;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The levels of a large point that have yet to go out. They go a slice at a time, with the point's own time and prices, so that
 * no tick waits for them all. Whatever is not a tick has them finished first. Nothing here allocates.
 */
public final class PendingLevels {
    /** They are all out this long after their point, however few clock messages have come. */
    public static final long DEADLINE_NS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final int VALUES_PER_LEVEL = 3;

    private final EngineClock clock;
    private final CycleSnapshot recall;
    private final OutputWriter outputs;
    private final EngineTimer deadline;

    /** Several intervals and sessions can have a point at one instant. */
    private final Deque<LevelPublisher[]> groups = new ArrayDeque<>();

    private int sliceLevels;
    private int next;
    private long pointNs;

    /** For a point that came through a snapshot, what there was to see of each level. */
    private long @Nullable [] restored;

    public PendingLevels(EngineClock clock, CycleSnapshot recall, OutputWriter outputs) {
        this.clock = clock;
        this.recall = recall;
        this.outputs = outputs;
        deadline = clock.timer(EngineTimer.Rank.AGEING, -2, 0, this::finish);
    }

    /** Sets how many levels are a slice. With 0, no point is large. */
    public void sliceBy(int levels) {
        sliceLevels = levels;
    }

    public boolean isOwing() {
        return !groups.isEmpty();
    }

    public void publishSlice() {
        publish(sliceLevels);
    }

    public void finish() {
        publish(Integer.MAX_VALUE);
    }

    boolean isLarge(int levels) {
        return sliceLevels > 0 && levels > sliceLevels;
    }

    /** Takes the levels of a point that is due now. */
    void add(LevelPublisher[] tickers) {
        if (pointNs != clock.nowNs()) {
            finish();
        }
        if (!isOwing()) {
            pointNs = clock.nowNs();
            recall.keep();
            clock.set(deadline, pointNs + DEADLINE_NS);
        }
        groups.add(tickers);
    }

    private void publish(int levels) {
        if (!isOwing()) {
            return;
        }
        // A message never spans two instants of the engine, so that a tool which looks in between them changes none.
        outputs.flush();
        recall.toggle();
        for (int left = levels; left > 0 && isOwing(); left--) {
            LevelPublisher[] group = groups.element();
            LevelPublisher ticker = group[next];
            if (restored == null) {
                ticker.publishPoint(pointNs, ticker.scaled(), ticker.flags(), ticker.tradedShare());
            } else {
                int at = VALUES_PER_LEVEL * next;
                ticker.publishPoint(pointNs, restored[at], (int) restored[at + 1], (int) restored[at + 2]);
            }
            if (++next == group.length) {
                groups.remove();
                next = 0;
                restored = null;
            }
        }
        recall.toggle();
        outputs.flush();
        if (!isOwing()) {
            clock.set(deadline, EngineClock.NEVER);
        }
    }

    public void save(StateWriter out) {
        List<LevelPublisher> owed =
                groups.stream().flatMap(Arrays::stream).skip(next).toList();
        out.each(owed, ticker -> out.integer(ticker.key)).integer(owed.isEmpty() ? 0 : pointNs);
        recall.toggle();
        LongStream values = restored != null
                ? Arrays.stream(restored).skip((long) VALUES_PER_LEVEL * next)
                : owed.stream()
                        .flatMapToLong(ticker -> LongStream.of(ticker.scaled(), ticker.flags(), ticker.tradedShare()));
        values.forEach(out::integer);
        recall.toggle();
    }

    public void restore(StateReader in, LongFunction<LevelPublisher> tickers) {
        LevelPublisher[] owed = in.list(() -> tickers.apply(in.integer())).toArray(LevelPublisher[]::new);
        pointNs = in.integer();
        if (owed.length > 0) {
            restored = LongStream.range(0, (long) VALUES_PER_LEVEL * owed.length)
                    .map(i -> in.integer())
                    .toArray();
            groups.add(owed);
            clock.set(deadline, pointNs + DEADLINE_NS);
        }
    }
}
