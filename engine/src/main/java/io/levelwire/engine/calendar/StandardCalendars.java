package io.levelwire.engine.calendar;

import static java.time.DayOfWeek.MONDAY;
import static java.time.DayOfWeek.THURSDAY;

import io.levelwire.engine.input.InputFields;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.ZoneId;
import java.time.temporal.TemporalAdjusters;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/**
 * The built-in calendars, from their exchanges' holiday rules. The engine never consults these rules: a calendar
 * reaches it as an input, so that a journal replays the same after a rule here has changed.
 */
public final class StandardCalendars {
    /** The names that {@link #named} accepts. */
    public static final List<String> NAMES = List.of("NYSE", "B3", "WEEKDAYS");

    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final ZoneId SAO_PAULO = ZoneId.of("America/Sao_Paulo");

    /** Storms, days of mourning and September 2001. */
    private static final List<LocalDate> NYSE_UNSCHEDULED = Stream.of(
                    "1985-09-27",
                    "1994-04-27",
                    "2001-09-11",
                    "2001-09-12",
                    "2001-09-13",
                    "2001-09-14",
                    "2004-06-11",
                    "2007-01-02",
                    "2012-10-29",
                    "2012-10-30",
                    "2018-12-05",
                    "2025-01-09")
            .map(LocalDate::parse)
            .toList();

    private StandardCalendars() {}

    /** Returns the built-in calendar with this canonical name. */
    public static Optional<TradingCalendar> named(String name) {
        return switch (name) {
            case "NYSE" ->
                Optional.of(build(
                        name,
                        LocalDate.of(1980, 1, 1),
                        StandardCalendars::nyse,
                        NYSE_UNSCHEDULED,
                        StandardCalendars::nyseHours));
            case "B3" ->
                Optional.of(build(
                        name, LocalDate.of(2010, 1, 1), StandardCalendars::b3, List.of(), StandardCalendars::b3Hours));
            case "WEEKDAYS" ->
                Optional.of(build(name, InputFields.FIRST_DATE, year -> List.of(), List.of(), (hours, year) -> {}));
            default -> Optional.empty();
        };
    }

    private static TradingCalendar build(
            String name,
            LocalDate first,
            IntFunction<List<LocalDate>> holidays,
            List<LocalDate> unscheduled,
            ObjIntConsumer<ExchangeHoursBuilder> hoursOfYear) {
        NavigableSet<LocalDate> closed = new TreeSet<>();
        ExchangeHoursBuilder hours = new ExchangeHoursBuilder(ExchangeHours.NONE);
        for (int year = first.getYear(); year <= InputFields.LAST_DATE.getYear(); year++) {
            closed.addAll(holidays.apply(year));
            hoursOfYear.accept(hours, year);
        }
        closed.removeIf(TradingCalendar::isWeekend);
        closed.forEach(hours::removeEarlyClose);
        return new TradingCalendar(
                name,
                first,
                InputFields.LAST_DATE,
                closed,
                new TreeMap<>(),
                new TreeSet<>(unscheduled),
                new TreeSet<>(),
                hours.build());
    }

    /** Today's rule, in every year. */
    private static void nyseHours(ExchangeHoursBuilder hours, int year) {
        Stream.of(LocalDate.of(year, 7, 3), nth(4, THURSDAY, year, 11).plusDays(1), LocalDate.of(year, 12, 24))
                .filter(day -> !TradingCalendar.isWeekend(day))
                .forEach(day -> hours.closeEarly(day, LocalTime.of(13, 0), NEW_YORK));
    }

    /** B3 trades an hour longer while New York is on standard time. It announces the dates each year. */
    private static void b3Hours(ExchangeHoursBuilder hours, int year) {
        LocalTime open = LocalTime.of(10, 0);
        LocalDate summer = nth(2, DayOfWeek.SUNDAY, year, 3);
        LocalDate winter = nth(1, DayOfWeek.SUNDAY, year, 11);
        hours.setRegular(LocalDate.of(year, 1, 1), LocalDate.of(year, 12, 31), open, LocalTime.of(18, 0), SAO_PAULO);
        hours.setRegular(summer, winter.minusDays(1), open, LocalTime.of(17, 0), SAO_PAULO);
        hours.openLate(easter(year).minusDays(46), LocalTime.of(13, 0), SAO_PAULO); // Ash Wednesday
    }

    private static List<LocalDate> nyse(int year) {
        List<LocalDate> days = new ArrayList<>();
        // New Year's Day on a Saturday is not observed: the Friday ends the accounting year.
        LocalDate newYear = LocalDate.of(year, 1, 1);
        days.add(newYear.getDayOfWeek() == DayOfWeek.SUNDAY ? newYear.plusDays(1) : newYear);
        if (year >= 1998) {
            days.add(nth(3, MONDAY, year, 1)); // Martin Luther King Jr. Day
        }
        days.add(nth(3, MONDAY, year, 2)); // Washington's Birthday
        days.add(easter(year).minusDays(2)); // Good Friday
        days.add(nth(-1, MONDAY, year, 5)); // Memorial Day
        if (year >= 2022) {
            days.add(nearestWeekday(LocalDate.of(year, 6, 19))); // Juneteenth
        }
        days.add(nearestWeekday(LocalDate.of(year, 7, 4)));
        days.add(nth(1, MONDAY, year, 9)); // Labor Day
        days.add(nth(4, THURSDAY, year, 11)); // Thanksgiving
        days.add(nearestWeekday(LocalDate.of(year, 12, 25)));
        if (year == 1980) {
            days.add(LocalDate.of(year, 11, 4)); // The last election day that closed the exchange
        }
        return days;
    }

    private static List<LocalDate> b3(int year) {
        List<LocalDate> days = new ArrayList<>();
        for (String national :
                List.of("01-01", "04-21", "05-01", "09-07", "10-12", "11-02", "11-15", "12-24", "12-25")) {
            days.add(MonthDay.parse("--" + national).atYear(year));
        }
        for (int fromEaster : new int[] {-48, -47, -2, 60}) { // Carnival, Good Friday, Corpus Christi
            days.add(easter(year).plusDays(fromEaster));
        }
        // B3 closed on São Paulo's local holidays until 2021, except for two that the city moved in 2020.
        if (year <= 2021) {
            days.add(LocalDate.of(year, 1, 25));
        }
        if (year <= 2021 && year != 2020) {
            days.add(LocalDate.of(year, 7, 9));
            days.add(LocalDate.of(year, 11, 20));
        }
        if (year >= 2024) {
            days.add(LocalDate.of(year, 11, 20)); // Black Consciousness Day, national since then
        }
        if (year == 2014) {
            days.add(LocalDate.of(year, 6, 12)); // The World Cup's opening match
        }
        LocalDate lastWeekday = LocalDate.of(year, 12, 31);
        while (TradingCalendar.isWeekend(lastWeekday)) {
            lastWeekday = lastWeekday.minusDays(1);
        }
        days.add(lastWeekday);
        return days;
    }

    private static LocalDate nth(int ordinal, DayOfWeek day, int year, int month) {
        return LocalDate.of(year, month, 1).with(TemporalAdjusters.dayOfWeekInMonth(ordinal, day));
    }

    private static LocalDate nearestWeekday(LocalDate date) {
        return switch (date.getDayOfWeek()) {
            case SATURDAY -> date.minusDays(1);
            case SUNDAY -> date.plusDays(1);
            default -> date;
        };
    }

    /** Easter Sunday, as the Sunday after the paschal full moon. These constants hold from 1900 to 2199. */
    private static LocalDate easter(int year) {
        int golden = year % 19;
        int daysAfterEquinox = (19 * golden + 24) % 30;
        if (daysAfterEquinox == 29 || (daysAfterEquinox == 28 && golden > 10)) {
            daysAfterEquinox--;
        }
        return LocalDate.of(year, 3, 21).plusDays(daysAfterEquinox).with(TemporalAdjusters.next(DayOfWeek.SUNDAY));
    }
}
