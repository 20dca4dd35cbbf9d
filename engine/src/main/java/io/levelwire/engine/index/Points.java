package io.levelwire.engine.index;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.time.Clock;
import io.levelwire.engine.time.Timer;
import java.util.List;

/** The calculation points of the indices that share a day and an interval. They go out together, or if they are many in slices. */
final class Points {
    private final Ticker[] tickers;

    /** Those of a large point that can wait their turn. One that also publishes changes cannot: those would overtake it. */
    private final Ticker[] patient;

    private final Arrears arrears;
    private final Clock clock;
    private final TradingDay day;
    private final long intervalNs;
    private final Timer timer;

    Points(Clock clock, int owner, TradingDay day, long intervalNs, List<Ticker> tickers, Arrears arrears) {
        this.arrears = arrears;
        this.clock = clock;
        this.day = day;
        this.intervalNs = intervalNs;
        boolean large = arrears.isLarge(tickers.size());
        this.tickers = tickers.stream()
                .filter(ticker -> !large || ticker.publishesChanges())
                .toArray(Ticker[]::new);
        patient = tickers.stream()
                .filter(ticker -> large && !ticker.publishesChanges())
                .toArray(Ticker[]::new);
        timer = clock.timer(Timer.Rank.POINT, owner, intervalNs, this::publish);
        clock.set(timer, day.pointAfter(clock.nowNs(), intervalNs));
    }

    void cancel() {
        clock.set(timer, Clock.NEVER);
    }

    private void publish() {
        if (!clock.isLiveBetween(day.startNs(), day.endNs()) || clock.isCatchingUp()) {
            // A day that passes as history, or while the appliance is down, has no points to catch up on.
            clock.set(timer, day.pointAfter(clock.targetNs(), intervalNs));
            return;
        }
        for (Ticker ticker : tickers) {
            ticker.publishPoint();
        }
        if (patient.length > 0) {
            arrears.add(patient);
        }
        clock.set(timer, day.pointAfter(clock.nowNs(), intervalNs));
    }
}
