package io.levelwire.engine.live;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.time.Clock;
import io.levelwire.engine.time.Timer;
import org.jspecify.annotations.Nullable;

/** The {@code last-or-mid} lines that have traded since the previous point, so that a point costs only those. */
final class TradeWindow {
    private final Clock clock;
    private final TradingDay day;
    private final long intervalNs;
    private final Timer timer;
    private @Nullable LastOrMidLine first;

    TradeWindow(Clock clock, int owner, TradingDay day, long intervalNs) {
        this.clock = clock;
        this.day = day;
        this.intervalNs = intervalNs;
        timer = clock.timer(Timer.Rank.AFTER_POINT, owner, intervalNs, this::end);
    }

    void cancel() {
        clock.set(timer, Clock.NEVER);
    }

    /** Adds a line, and returns its place. */
    int add(LastOrMidLine line, long nowNs) {
        if (first == null) {
            // The first window begins at the open. The last one never ends, so the day finishes on its last point.
            long endNs = nowNs < day.openNs() ? day.openNs() : day.pointAfter(nowNs, intervalNs);
            clock.set(timer, endNs < day.closeNs() ? endNs : Clock.NEVER);
        }
        line.nextTraded = first;
        first = line;
        return line.nextTraded == null ? 1 : line.nextTraded.placeInWindow + 1;
    }

    private void end() {
        for (LastOrMidLine line = first; line != null; line = line.nextTraded) {
            line.onWindowEnd();
        }
        // Only now, so that no index publishes a level with half of its members moved.
        for (LastOrMidLine line = first; line != null; line = line.nextTraded) {
            line.tellWatchers();
        }
        first = null;
    }
}
