package io.levelwire.engine.pricing;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import org.jspecify.annotations.Nullable;

/** The {@code last-or-mid} prices that have traded since the previous cycle, so that a cycle costs only those. */
final class TradeWindow {
    private final EngineClock clock;
    private final TradingDay day;
    private final long intervalNs;
    private final EngineTimer timer;
    private @Nullable LastOrMidPrice first;

    TradeWindow(EngineClock clock, int owner, TradingDay day, long intervalNs) {
        this.clock = clock;
        this.day = day;
        this.intervalNs = intervalNs;
        timer = clock.timer(EngineTimer.Rank.AFTER_CYCLE, owner, intervalNs, this::end);
    }

    void cancel() {
        clock.set(timer, EngineClock.NEVER);
    }

    /**
     * Goes by the time of the {@link BacklogReader} while there is one, since the engine's may be past ticks that belong in
     * this window: ends now if that was due by a time. Once the reader has gone, goes by the engine's clock again.
     */
    void endBy(long timeNs) {
        cancel();
        if (first != null) {
            BacklogReader reader = first.intraday.backlogReader;
            if (reader == null) {
                clock.set(timer, endAfter(timeNs));
            } else if (endAfter(reader.timeNs) <= timeNs) {
                end();
            }
        }
    }

    /** Adds a price, and returns its place. */
    int add(LastOrMidPrice instrumentPrice, long nowNs) {
        if (first == null && instrumentPrice.intraday.backlogReader == null) {
            clock.set(timer, endAfter(nowNs));
        }
        instrumentPrice.nextTraded = first;
        first = instrumentPrice;
        return instrumentPrice.nextTraded == null ? 1 : instrumentPrice.nextTraded.placeInWindow + 1;
    }

    /** The first window begins at the open. The last one never ends, so the day finishes on its last cycle. */
    private long endAfter(long timeNs) {
        long endNs = timeNs < day.openNs() ? day.openNs() : day.nextCycleNs(timeNs, intervalNs);
        return endNs < day.closeNs() ? endNs : EngineClock.NEVER;
    }

    private void end() {
        for (LastOrMidPrice instrumentPrice = first;
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.nextTraded) {
            instrumentPrice.onWindowEnd();
        }
        // Only now, so that no index publishes a level with half of its constituents moved.
        for (LastOrMidPrice instrumentPrice = first;
                instrumentPrice != null;
                instrumentPrice = instrumentPrice.nextTraded) {
            instrumentPrice.notifyListeners();
        }
        first = null;
    }
}
