package io.levelwire.engine.index;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.dissemination.DisseminationCycle;
import io.levelwire.engine.time.EngineClock;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The dissemination cycles of a trading session: one for each interval that its live indices have. */
final class SessionCycles {
    private final EngineClock clock;
    private final int ordinal;
    private final List<Index> indices;
    private final IndexRegistry registry;
    private final List<DisseminationCycle> cycles = new ArrayList<>();

    SessionCycles(EngineClock clock, int ordinal, List<Index> indices, IndexRegistry registry) {
        this.clock = clock;
        this.ordinal = ordinal;
        this.indices = indices;
        this.registry = registry;
    }

    /** Returns the time of a day's next cycle. */
    long nextNs(TradingDay day) {
        return indices.stream()
                .mapToLong(index -> index.terms.on(day.date()).cadence().intervalNs())
                .filter(intervalNs -> intervalNs != 0)
                .map(intervalNs -> day.nextCycleNs(clock.nowNs(), intervalNs))
                .min()
                .orElse(EngineClock.NEVER);
    }

    /** Groups the live indices by their intervals. */
    void regroup(TradingDay day) {
        cancel();
        indices.stream()
                .filter(Index::isLive)
                .filter(index -> index.terms.cadence().intervalNs() != 0)
                .collect(Collectors.groupingBy(
                        index -> index.terms.cadence().intervalNs(),
                        TreeMap::new,
                        Collectors.mapping(index -> index.publisher, Collectors.toList())))
                .forEach((intervalNs, publishers) -> cycles.add(
                        new DisseminationCycle(clock, ordinal, day, intervalNs, publishers, registry.pendingLevels())));
    }

    void cancel() {
        cycles.forEach(DisseminationCycle::cancel);
        cycles.clear();
    }
}
