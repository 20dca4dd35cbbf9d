package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.engine.input.Fields;
import java.time.LocalDate;
import java.time.LocalTime;

/**
 * When an index is calculated. An open that is not before the close is on the evening before.
 *
 * @param openSecond second of the local day, from 0
 * @param closeSecond second of the local day, up to 86,400 for the midnight that ends it
 */
public record Hours(String calendar, String timeZone, int openSecond, int closeSecond) {
    public static final int SECONDS_PER_DAY = 86_400;

    public Hours {
        calendar = Fields.name("the calendar", calendar);
        Fields.name("the time zone", timeZone);
        require(openSecond >= 0 && openSecond < SECONDS_PER_DAY, "open is no time of day");
        require(closeSecond > 0 && closeSecond <= SECONDS_PER_DAY, "close is no time of day");
    }

    /** Returns the instants of one calculation day. */
    TradingDay on(LocalDate date, TradingCalendar days, ZoneOffsets zone) {
        LocalTime early = days.halfDays().get(date);
        long closeNs = zone.timeNs(date, early == null ? closeSecond : Math.min(closeSecond, early.toSecondOfDay()));
        boolean evening = openSecond >= closeSecond;
        long openNs = zone.timeNs(evening ? date.minusDays(1) : date, openSecond);
        long startNs = evening ? openNs : zone.timeNs(date, 0);
        long endNs = zone.timeNs(date, evening ? openSecond : SECONDS_PER_DAY);
        return new TradingDay(date, startNs, openNs, Math.max(openNs, closeNs), Math.max(closeNs, endNs), zone);
    }
}
