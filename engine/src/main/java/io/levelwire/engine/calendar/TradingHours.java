package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The hours in which an index is calculated. An open that is not before the close is on the evening before.
 *
 * @param openSecond second of the local day, from 0
 * @param closeSecond second of the local day, up to 86,400 for the midnight that ends it
 * @param cutOffSeconds how long after the close to wait for closing prices, if the day has not ended by then
 * @param rule null in a definition of the first release, which follows its calendar's {@code halfDays} alone
 * @param changes other hours in the same calendar and time zone, earliest first
 */
public record TradingHours(
        String calendar,
        String timeZone,
        int openSecond,
        int closeSecond,
        int cutOffSeconds,
        @Nullable HoursRule rule,
        List<Change> changes) {
    /** The hours from a date on. */
    public record Change(LocalDate from, TradingHours hours) {}

    public static final int SECONDS_PER_DAY = 86_400;

    /** Creates hours whose closing prices are waited for until the day ends. */
    public TradingHours(String calendar, String timeZone, int openSecond, int closeSecond) {
        this(calendar, timeZone, openSecond, closeSecond, SECONDS_PER_DAY);
    }

    /** Creates hours with the usual rule. */
    public TradingHours(String calendar, String timeZone, int openSecond, int closeSecond, int cutOffSeconds) {
        this(calendar, timeZone, openSecond, closeSecond, cutOffSeconds, HoursRule.USUAL);
    }

    /** Creates hours that never change. */
    public TradingHours(
            String calendar,
            String timeZone,
            int openSecond,
            int closeSecond,
            int cutOffSeconds,
            @Nullable HoursRule rule) {
        this(calendar, timeZone, openSecond, closeSecond, cutOffSeconds, rule, List.of());
    }

    public TradingHours {
        changes = List.copyOf(changes);
        // Every change of every definition names these.
        calendar = InputFields.name("the calendar", calendar).intern();
        InputFields.name("the time zone", timeZone);
        timeZone = timeZone.intern();
        require(openSecond >= 0 && openSecond < SECONDS_PER_DAY, "open is no time of day");
        require(closeSecond > 0 && closeSecond <= SECONDS_PER_DAY, "close is no time of day");
        require(cutOffSeconds >= 0 && cutOffSeconds <= SECONDS_PER_DAY, "cut_off must be from 0s to 24h");
    }

    public TradingHours withRule(@Nullable HoursRule other) {
        return new TradingHours(calendar, timeZone, openSecond, closeSecond, cutOffSeconds, other, changes);
    }

    /** Returns these hours with other changes, of which it keeps those that change anything. */
    public TradingHours withChanges(List<Change> others) {
        if (changes.isEmpty() && others.isEmpty()) {
            return this;
        }
        List<Change> kept = new ArrayList<>();
        TradingHours before = new TradingHours(calendar, timeZone, openSecond, closeSecond, cutOffSeconds, rule);
        for (Change change : others) {
            if (!change.hours().equals(before)) {
                kept.add(change);
            }
            before = change.hours();
        }
        return kept.equals(changes)
                ? this
                : new TradingHours(calendar, timeZone, openSecond, closeSecond, cutOffSeconds, rule, kept);
    }

    TradingDay on(LocalDate date, TradingCalendar days, ZoneOffsets zone) {
        TradingHours today = inForce(date);
        TradingDay day = today.unchangedOn(date, days, zone);
        TradingHours eve = inForce(date.minusDays(1));
        // An open that has moved into the evening before waits for the last day of the old hours to end.
        return eve.equals(today)
                ? day
                : day.notBefore(eve.unchangedOn(date.minusDays(1), days, zone).endNs());
    }

    private TradingHours inForce(LocalDate date) {
        TradingHours found = this;
        for (Change change : changes) {
            found = change.from().isAfter(date) ? found : change.hours();
        }
        return found;
    }

    private TradingDay unchangedOn(LocalDate date, TradingCalendar days, ZoneOffsets zone) {
        HoursRule followed = rule == null ? HoursRule.USUAL : rule;
        ExchangeHours exchange = rule == null ? ExchangeHours.NONE : days.hours();
        boolean evening = openSecond >= closeSecond;
        long openNs = zone.timeNs(evening ? date.minusDays(1) : date, openSecond);
        long closeNs = zone.timeNs(date, closeSecond);
        long startNs = evening ? openNs : zone.timeNs(date, 0);
        long endNs = zone.timeNs(date, evening ? openSecond : SECONDS_PER_DAY);

        // The exchange's hours count only within the index's own day, so that two days never overlap.
        RegularHours regular = exchange.regularOn(date);
        if (followed.regularOpen() && !regular.equals(RegularHours.NONE)) {
            openNs = Math.min(endNs, Math.max(startNs, ExchangeHours.timeNs(date, regular.openUtcSecond())));
        }
        if (followed.regularClose() && !regular.equals(RegularHours.NONE)) {
            closeNs = Math.min(endNs, ExchangeHours.timeNs(date, regular.closeUtcSecond()));
        }

        long marketCloseNs = closeNs;
        if (followed.shortDays()) {
            Integer lateOpen = exchange.lateOpens().get(date);
            if (lateOpen != null) {
                openNs = Math.max(openNs, Math.min(closeNs, ExchangeHours.timeNs(date, lateOpen)));
            }
            Integer earlyClose = exchange.earlyCloses().get(date);
            LocalTime halfDay = days.halfDays().get(date);
            if (earlyClose != null) {
                marketCloseNs = Math.min(closeNs, ExchangeHours.timeNs(date, earlyClose));
            } else if (halfDay != null) {
                marketCloseNs = Math.min(closeNs, zone.timeNs(date, halfDay.toSecondOfDay()));
            }
            closeNs = Math.min(closeNs, marketCloseNs + TimeUnit.SECONDS.toNanos(followed.halfDayExtensionSeconds()));
        }

        closeNs = Math.max(openNs, closeNs);
        marketCloseNs = Math.min(closeNs, Math.max(openNs, marketCloseNs));
        endNs = Math.max(closeNs, endNs);
        long cutOffNs = Math.min(endNs, closeNs + TimeUnit.SECONDS.toNanos(cutOffSeconds));
        return new TradingDay(date, startNs, openNs, marketCloseNs, closeNs, cutOffNs, endNs, zone);
    }
}
