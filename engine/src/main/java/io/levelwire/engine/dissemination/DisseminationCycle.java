package io.levelwire.engine.dissemination;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.List;

/**
 * The dissemination cycles of the indices that share a day and an interval. They go out together, or if they are many
 * in slices.
 */
public final class DisseminationCycle {
    private final LevelPublisher[] immediate;

    /**
     * Those of a large cycle that go out in slices. One that also publishes changes cannot: those would overtake it.
     */
    private final LevelPublisher[] sliced;

    private final PendingLevels pendingLevels;
    private final EngineClock clock;
    private final TradingDay day;
    private final long intervalNs;
    private final EngineTimer timer;

    public DisseminationCycle(
            EngineClock clock,
            int owner,
            TradingDay day,
            long intervalNs,
            List<LevelPublisher> publishers,
            PendingLevels pendingLevels) {
        this.pendingLevels = pendingLevels;
        this.clock = clock;
        this.day = day;
        this.intervalNs = intervalNs;
        boolean large = pendingLevels.isLarge(publishers.size());
        immediate = publishers.stream()
                .filter(publisher -> !large || publisher.publishesChanges())
                .toArray(LevelPublisher[]::new);
        sliced = publishers.stream()
                .filter(publisher -> large && !publisher.publishesChanges())
                .toArray(LevelPublisher[]::new);
        timer = clock.timer(EngineTimer.Rank.CYCLE, owner, intervalNs, this::publish);
        clock.set(timer, day.nextCycleNs(clock.nowNs(), intervalNs));
    }

    public void cancel() {
        clock.set(timer, EngineClock.NEVER);
    }

    private void publish() {
        if (!clock.isLiveBetween(day.startNs(), day.endNs()) || clock.isCatchingUp()) {
            // A day that passes as history, or while the appliance is down, has no cycles to catch up on.
            clock.set(timer, day.nextCycleNs(clock.targetNs(), intervalNs));
            return;
        }
        for (LevelPublisher publisher : immediate) {
            publisher.publishCycle();
        }
        if (sliced.length > 0) {
            pendingLevels.add(sliced);
        }
        clock.set(timer, day.nextCycleNs(clock.nowNs(), intervalNs));
    }
}
