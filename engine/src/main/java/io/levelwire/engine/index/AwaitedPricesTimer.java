package io.levelwire.engine.index;

import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineTimer;
import io.levelwire.engine.version.RuleChange;

/** Raises a trading session's {@link AwaitedPricesAlarm} at each of its times between the close and the cut-off. */
final class AwaitedPricesTimer {
    private final TradingSession session;
    private final EngineContext context;
    private final EngineTimer timer;

    AwaitedPricesTimer(TradingSession session, int ordinal, EngineContext context) {
        this.session = session;
        this.context = context;
        timer = context.clock().timer(EngineTimer.Rank.AWAITED_PRICES, ordinal, 0, this::raise);
    }

    /** Starts at the end of a day's trading. */
    void start(TradingDay day) {
        if (isInRules()) {
            context.clock().set(timer, AwaitedPricesAlarm.firstNs(day));
        }
    }

    void continueFrom(AwaitedPricesTimer other) {
        context.clock().set(timer, other.timer.dueNs());
    }

    void save(StateWriter out) {
        if (isInRules()) {
            out.integer(timer.dueNs());
        }
    }

    void restore(StateReader in) {
        if (isInRules()) {
            context.clock().set(timer, in.integer());
        }
    }

    private void raise() {
        IndexRegistry registry = session.registry;
        if (registry.sessionWork().hasPending() || !registry.awaitingClose.isEmpty()) {
            registry.pendingLevels().publishAll();
            registry.sessionWork().add(new AwaitedPricesAlarm(registry, session, context.outputs()));
        }
        // An input that passes several of the times raises only one alarm.
        context.clock()
                .set(
                        timer,
                        AwaitedPricesAlarm.nextNs(session.day(), context.clock().targetNs()));
    }

    private boolean isInRules() {
        return context.outputs().version().has(RuleChange.MISSING_PRICES_ARE_NAMED);
    }
}
