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
 * The levels of a large cycle that have yet to go out. They go a slice at a time, with the cycle's own time and prices,
 * so that no tick waits for them all. All are published before any input other than a tick. Nothing here allocates.
 */
public final class PendingLevels {
    /** They are all out this long after their cycle, however few clock messages have come. */
    public static final long DEADLINE_NS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final int VALUES_PER_LEVEL = 3;

    private final EngineClock clock;
    private final CycleSnapshot cycleSnapshot;
    private final OutputWriter outputs;
    private final EngineTimer deadline;

    /** Several intervals and sessions can have a cycle at one instant. */
    private final Deque<LevelPublisher[]> groups = new ArrayDeque<>();

    private int sliceSize;
    private int next;
    private long cycleNs;

    /** For a cycle that came through a snapshot, each level's value, flags and traded share. */
    private long @Nullable [] restored;

    public PendingLevels(EngineClock clock, CycleSnapshot cycleSnapshot, OutputWriter outputs) {
        this.clock = clock;
        this.cycleSnapshot = cycleSnapshot;
        this.outputs = outputs;
        deadline = clock.timer(EngineTimer.Rank.AGEING, -2, 0, this::publishAll);
    }

    /** Sets how many levels are a slice. With 0, no cycle is large. */
    public void setSliceSize(int levels) {
        sliceSize = levels;
    }

    public boolean hasPending() {
        return !groups.isEmpty();
    }

    public void publishSlice() {
        publish(sliceSize);
    }

    public void publishAll() {
        publish(Integer.MAX_VALUE);
    }

    boolean isLarge(int levels) {
        return sliceSize > 0 && levels > sliceSize;
    }

    /** Takes the levels of a cycle that is due now. */
    void add(LevelPublisher[] publishers) {
        if (cycleNs != clock.nowNs()) {
            publishAll();
        }
        if (!hasPending()) {
            cycleNs = clock.nowNs();
            cycleSnapshot.keep();
            clock.set(deadline, cycleNs + DEADLINE_NS);
        }
        groups.add(publishers);
    }

    private void publish(int levels) {
        if (!hasPending()) {
            return;
        }
        // A message never spans two instants of the engine, so that a tool which looks in between them changes none.
        outputs.flush();
        cycleSnapshot.toggle();
        for (int left = levels; left > 0 && hasPending(); left--) {
            LevelPublisher[] group = groups.element();
            LevelPublisher publisher = group[next];
            if (restored == null) {
                publisher.publishCycle(cycleNs, publisher.scaled(), publisher.flags(), publisher.tradedShare());
            } else {
                int at = VALUES_PER_LEVEL * next;
                publisher.publishCycle(cycleNs, restored[at], (int) restored[at + 1], (int) restored[at + 2]);
            }
            if (++next == group.length) {
                groups.remove();
                next = 0;
                restored = null;
            }
        }
        cycleSnapshot.toggle();
        outputs.flush();
        if (!hasPending()) {
            clock.set(deadline, EngineClock.NEVER);
        }
    }

    public void save(StateWriter out) {
        List<LevelPublisher> pending =
                groups.stream().flatMap(Arrays::stream).skip(next).toList();
        out.each(pending, publisher -> out.integer(publisher.key)).integer(pending.isEmpty() ? 0 : cycleNs);
        cycleSnapshot.toggle();
        LongStream values = restored != null
                ? Arrays.stream(restored).skip((long) VALUES_PER_LEVEL * next)
                : pending.stream()
                        .flatMapToLong(publisher ->
                                LongStream.of(publisher.scaled(), publisher.flags(), publisher.tradedShare()));
        values.forEach(out::integer);
        cycleSnapshot.toggle();
    }

    public void restore(StateReader in, LongFunction<LevelPublisher> publishers) {
        LevelPublisher[] pending = in.list(() -> publishers.apply(in.integer())).toArray(LevelPublisher[]::new);
        cycleNs = in.integer();
        if (pending.length > 0) {
            restored = LongStream.range(0, (long) VALUES_PER_LEVEL * pending.length)
                    .map(i -> in.integer())
                    .toArray();
            groups.add(pending);
            clock.set(deadline, cycleNs + DEADLINE_NS);
        }
    }
}
