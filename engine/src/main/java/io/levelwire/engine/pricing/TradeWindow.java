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

    /** Ends now if that was due by a time. */
    void endBy(long timeNs) {
        if (timer.dueNs() <= timeNs) {
            cancel();
            end();
        }
    }

    /** Adds a price, and returns its place. */
    int add(LastOrMidPrice instrumentPrice, long nowNs) {
        if (first == null) {
            // The first window begins at the open. The last one never ends, so the day finishes on its last cycle.
            long endNs = nowNs < day.openNs() ? day.openNs() : day.nextCycleNs(nowNs, intervalNs);
            clock.set(timer, endNs < day.closeNs() ? endNs : EngineClock.NEVER);
        }
        instrumentPrice.nextTraded = first;
        first = instrumentPrice;
        return instrumentPrice.nextTraded == null ? 1 : instrumentPrice.nextTraded.placeInWindow + 1;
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
