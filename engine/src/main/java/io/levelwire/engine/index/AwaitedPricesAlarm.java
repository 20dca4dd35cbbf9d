package io.levelwire.engine.index;

import io.levelwire.codecs.sbe.AlarmKind;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.output.OutputWriter;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/**
 * Raises one alarm for all of a session's indices that still lack closing prices. Prices that have come are ahead of it
 * in the queue, and so are the closes that they allow.
 */
record AwaitedPricesAlarm(IndexRegistry registry, TradingSession session, OutputWriter outputs) implements SessionStep {
    /** After the end of trading. The later ones show what is left once the exchange's prices have come. */
    private static final long[] DELAYS_NS = {
        TimeUnit.MINUTES.toNanos(1), TimeUnit.MINUTES.toNanos(10), TimeUnit.HOURS.toNanos(1)
    };

    /** Returns when a day's first is due: in time for an operator to act, even if the cut-off is near. */
    static long firstNs(TradingDay day) {
        long delayNs = Math.min(DELAYS_NS[0], (day.cutOffNs() - day.closeNs()) / 2);
        return delayNs > 0 ? day.closeNs() + delayNs : EngineClock.NEVER;
    }

    /** Returns when the next is due after a time, or {@link EngineClock#NEVER} if not before the cut-off. */
    static long nextNs(TradingDay day, long afterNs) {
        return Arrays.stream(DELAYS_NS)
                .skip(1)
                .map(delayNs -> day.closeNs() + delayNs)
                .filter(dueNs -> dueNs > afterNs && dueNs < day.cutOffNs())
                .findFirst()
                .orElse(EngineClock.NEVER);
    }

    @Override
    public Kind kind() {
        return Kind.AWAITED_PRICES_ALARM;
    }

    @Override
    public int advance() {
        AwaitedPrices awaited = AwaitedPrices.forOutput();
        registry.searchAwaited(awaited, session);
        if (awaited.isAnyMissing()) {
            outputs.alarm(AlarmKind.CLOSE_AWAITS_PRICES, session.hours.calendar(), String.join("; ", awaited.lines()));
        }
        return DONE;
    }

    @Override
    public void save(StateWriter out) {}
}
