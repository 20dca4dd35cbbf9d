package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.concurrent.TimeUnit;

/**
 * The hours in which an index is calculated. An open that is not before the close is on the evening before.
 *
 * @param openSecond second of the local day, from 0
 * @param closeSecond second of the local day, up to 86,400 for the midnight that ends it
 * @param cutOffSeconds how long after the close to wait for closing prices, if the day has not ended by then
 */
public record TradingHours(String calendar, String timeZone, int openSecond, int closeSecond, int cutOffSeconds) {
    public static final int SECONDS_PER_DAY = 86_400;

    /** Creates hours whose closing prices are waited for until the day ends. */
    public TradingHours(String calendar, String timeZone, int openSecond, int closeSecond) {
        this(calendar, timeZone, openSecond, closeSecond, SECONDS_PER_DAY);
    }

    public TradingHours {
        calendar = InputFields.name("the calendar", calendar);
        InputFields.name("the time zone", timeZone);
        require(openSecond >= 0 && openSecond < SECONDS_PER_DAY, "open is no time of day");
        require(closeSecond > 0 && closeSecond <= SECONDS_PER_DAY, "close is no time of day");
        require(cutOffSeconds >= 0 && cutOffSeconds <= SECONDS_PER_DAY, "cut_off must be from 0s to 24h");
    }

    TradingDay on(LocalDate date, TradingCalendar days, ZoneOffsets zone) {
        LocalTime early = days.halfDays().get(date);
        long closeNs = zone.timeNs(date, early == null ? closeSecond : Math.min(closeSecond, early.toSecondOfDay()));
        boolean evening = openSecond >= closeSecond;
        long openNs = zone.timeNs(evening ? date.minusDays(1) : date, openSecond);
        long startNs = evening ? openNs : zone.timeNs(date, 0);
        long endNs = zone.timeNs(date, evening ? openSecond : SECONDS_PER_DAY);
        closeNs = Math.max(openNs, closeNs);
        endNs = Math.max(closeNs, endNs);
        long cutOffNs = Math.min(endNs, closeNs + TimeUnit.SECONDS.toNanos(cutOffSeconds));
        return new TradingDay(date, startNs, openNs, closeNs, cutOffNs, endNs, zone);
    }
}
