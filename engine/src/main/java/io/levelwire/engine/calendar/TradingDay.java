package io.levelwire.engine.calendar;

import io.levelwire.engine.time.EngineClock;
import java.time.LocalDate;

/**
 * The instants of one calculation day, in order.
 *
 * @param startNs the time from which ticks apply: local midnight, or the open if that is the evening before
 * @param marketCloseNs the close, or the calendar's early close if the index goes on after that
 * @param cutOffNs the last moment to wait for closing prices
 * @param endNs the earliest start of the next day
 */
public record TradingDay(
        LocalDate date,
        long startNs,
        long openNs,
        long marketCloseNs,
        long closeNs,
        long cutOffNs,
        long endNs,
        ZoneOffsets zone) {
    /** Returns the next cycle after a time, at open + k × interval, k ≥ 1; {@link EngineClock#NEVER} if past the close. */
    public long nextCycleNs(long timeNs, long intervalNs) {
        long cycleNs = openNs + (Math.max(0, timeNs - openNs) / intervalNs + 1) * intervalNs;
        return cycleNs <= closeNs ? cycleNs : EngineClock.NEVER;
    }

    /** Returns this day with none of its instants before a time. */
    TradingDay notBefore(long timeNs) {
        return new TradingDay(
                date,
                Math.max(timeNs, startNs),
                Math.max(timeNs, openNs),
                Math.max(timeNs, marketCloseNs),
                Math.max(timeNs, closeNs),
                Math.max(timeNs, cutOffNs),
                Math.max(timeNs, endNs),
                zone);
    }
}
