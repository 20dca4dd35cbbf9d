package io.levelwire.engine.dissemination;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.time.EngineTimer;
import java.util.List;

/** The calculation points of the indices that share a day and an interval. They go out together, or if they are many in slices. */
public final class DisseminationCycle {
    private final LevelPublisher[] tickers;

    /** Those of a large point that can wait their turn. One that also publishes changes cannot: those would overtake it. */
    private final LevelPublisher[] patient;

    private final PendingLevels arrears;
    private final EngineClock clock;
    private final TradingDay day;
    private final long intervalNs;
    private final EngineTimer timer;

    public DisseminationCycle(
            EngineClock clock,
            int owner,
            TradingDay day,
            long intervalNs,
            List<LevelPublisher> tickers,
            PendingLevels arrears) {
        this.arrears = arrears;
        this.clock = clock;
        this.day = day;
        this.intervalNs = intervalNs;
        boolean large = arrears.isLarge(tickers.size());
        this.tickers = tickers.stream()
                .filter(ticker -> !large || ticker.publishesChanges())
                .toArray(LevelPublisher[]::new);
        patient = tickers.stream()
                .filter(ticker -> large && !ticker.publishesChanges())
                .toArray(LevelPublisher[]::new);
        timer = clock.timer(EngineTimer.Rank.POINT, owner, intervalNs, this::publish);
        clock.set(timer, day.pointAfter(clock.nowNs(), intervalNs));
    }

    public void cancel() {
        clock.set(timer, EngineClock.NEVER);
    }

    private void publish() {
        if (!clock.isLiveBetween(day.startNs(), day.endNs()) || clock.isCatchingUp()) {
            // A day that passes as history, or while the appliance is down, has no points to catch up on.
            clock.set(timer, day.pointAfter(clock.targetNs(), intervalNs));
            return;
        }
        for (LevelPublisher ticker : tickers) {
            ticker.publishPoint();
        }
        if (patient.length > 0) {
            arrears.add(patient);
        }
        clock.set(timer, day.pointAfter(clock.nowNs(), intervalNs));
    }
}
