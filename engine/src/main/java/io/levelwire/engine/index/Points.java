package io.levelwire.engine.index;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.time.Clock;
import io.levelwire.engine.time.Timer;
import java.util.ArrayList;
import java.util.List;

/** The calculation points of the indices that share a day and an interval. They go out together, in one batch. */
final class Points {
    private final List<Ticker> tickers = new ArrayList<>();
    private final Clock clock;
    private final TradingDay day;
    private final long intervalNs;
    private final Timer timer;

    Points(Clock clock, TradingDay day, long intervalNs) {
        this.clock = clock;
        this.day = day;
        this.intervalNs = intervalNs;
        timer = clock.timer(Timer.Rank.POINT, this::publish);
        clock.set(timer, day.pointAfter(clock.nowNs(), intervalNs));
    }

    void add(Ticker ticker) {
        tickers.add(ticker);
    }

    private void publish() {
        if (!clock.isLiveBetween(day.startNs(), day.endNs())) {
            // A day that passes as history, or while the appliance is down, has no points to catch up on.
            clock.set(timer, day.pointAfter(clock.targetNs(), intervalNs));
            return;
        }
        for (int i = 0; i < tickers.size(); i++) {
            tickers.get(i).publishPoint();
        }
        clock.set(timer, day.pointAfter(clock.nowNs(), intervalNs));
    }
}
