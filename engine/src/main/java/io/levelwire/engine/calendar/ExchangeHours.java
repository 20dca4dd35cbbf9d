package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.CalendarEncoder;
import io.levelwire.engine.input.InputFields;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * A calendar's hours. Each time is in seconds from 00:00 UTC on its date, so it is the same instant for an index in any
 * time zone. {@link ExchangeHoursBuilder} makes them from local times.
 *
 * @param regular each entry holds from its date until the next
 */
public record ExchangeHours(
        NavigableMap<LocalDate, Integer> earlyCloses,
        NavigableMap<LocalDate, Integer> lateOpens,
        NavigableMap<LocalDate, RegularHours> regular) {
    public static final ExchangeHours NONE = new ExchangeHours(new TreeMap<>(), new TreeMap<>(), new TreeMap<>());

    public ExchangeHours {
        earlyCloses.values().forEach(ExchangeHours::requireNearItsDate);
        lateOpens.values().forEach(ExchangeHours::requireNearItsDate);
        earlyCloses = Collections.unmodifiableNavigableMap(new TreeMap<>(earlyCloses));
        lateOpens = Collections.unmodifiableNavigableMap(new TreeMap<>(lateOpens));
        regular = Collections.unmodifiableNavigableMap(changesOf(regular));
    }

    public RegularHours regularOn(LocalDate date) {
        return inForce(regular, date);
    }

    int size() {
        return earlyCloses.size() + lateOpens.size() + regular.size();
    }

    /** Returns these hours up to and including a date, and newer ones after it. */
    ExchangeHours amendedBy(ExchangeHours newer, LocalDate through) {
        NavigableMap<LocalDate, RegularHours> periods = spliced(regular, newer.regular, through);
        periods.put(through.plusDays(1), newer.regularOn(through.plusDays(1)));
        periods.tailMap(InputFields.LAST_DATE, false).clear();
        return new ExchangeHours(
                spliced(earlyCloses, newer.earlyCloses, through),
                spliced(lateOpens, newer.lateOpens, through),
                periods);
    }

    boolean agreesOn(LocalDate date, ExchangeHours other) {
        return Objects.equals(earlyCloses.get(date), other.earlyCloses.get(date))
                && Objects.equals(lateOpens.get(date), other.lateOpens.get(date))
                && regularOn(date).equals(other.regularOn(date));
    }

    static <T> NavigableMap<LocalDate, T> spliced(
            NavigableMap<LocalDate, T> older, NavigableMap<LocalDate, T> newer, LocalDate through) {
        NavigableMap<LocalDate, T> all = new TreeMap<>(older.headMap(through, true));
        all.putAll(newer.tailMap(through, false));
        return all;
    }

    static RegularHours inForce(NavigableMap<LocalDate, RegularHours> periods, LocalDate date) {
        Map.Entry<LocalDate, RegularHours> period = periods.floorEntry(date);
        return period == null ? RegularHours.NONE : period.getValue();
    }

    static long timeNs(LocalDate date, int utcSecond) {
        return TimeUnit.SECONDS.toNanos(date.toEpochDay() * TradingHours.SECONDS_PER_DAY + utcSecond);
    }

    static void requireNearItsDate(int utcSecond) {
        require(
                utcSecond > -TradingHours.SECONDS_PER_DAY && utcSecond < 2 * TradingHours.SECONDS_PER_DAY,
                "an open or a close is more than a day from its date");
    }

    /** Leaves out the entries that repeat the one before, so that equal hours are equal records. */
    private static NavigableMap<LocalDate, RegularHours> changesOf(NavigableMap<LocalDate, RegularHours> periods) {
        NavigableMap<LocalDate, RegularHours> changes = new TreeMap<>();
        periods.forEach((from, hours) -> {
            if (!hours.equals(inForce(changes, from))) {
                changes.put(from, hours);
            }
        });
        return changes;
    }

    /** Reads the last three groups of a calendar. */
    static ExchangeHours decode(CalendarDecoder in) {
        NavigableMap<LocalDate, Integer> earlyCloses = new TreeMap<>();
        in.earlyCloses().forEach(entry -> earlyCloses.put(InputFields.date(entry.date()), entry.utcSecond()));
        NavigableMap<LocalDate, Integer> lateOpens = new TreeMap<>();
        in.lateOpens().forEach(entry -> lateOpens.put(InputFields.date(entry.date()), entry.utcSecond()));
        NavigableMap<LocalDate, RegularHours> regular = new TreeMap<>();
        in.regularHours()
                .forEach(entry -> regular.put(
                        InputFields.date(entry.from()),
                        new RegularHours(entry.openUtcSecond(), entry.closeUtcSecond())));
        return new ExchangeHours(earlyCloses, lateOpens, regular);
    }

    void encode(CalendarEncoder out) {
        CalendarEncoder.EarlyClosesEncoder closesOut = out.earlyClosesCount(earlyCloses.size());
        earlyCloses.forEach((date, second) ->
                closesOut.next().date(InputFields.epochDay(date)).utcSecond(second));
        CalendarEncoder.LateOpensEncoder opensOut = out.lateOpensCount(lateOpens.size());
        lateOpens.forEach((date, second) ->
                opensOut.next().date(InputFields.epochDay(date)).utcSecond(second));
        CalendarEncoder.RegularHoursEncoder regularOut = out.regularHoursCount(regular.size());
        regular.forEach((from, hours) -> regularOut
                .next()
                .from(InputFields.epochDay(from))
                .openUtcSecond(hours.openUtcSecond())
                .closeUtcSecond(hours.closeUtcSecond()));
    }
}
