package io.levelwire.engine.calendar;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.CalendarDecoder;
import io.levelwire.codecs.sbe.CalendarEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.input.Input;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The days on which a market trades, and its hours. A calendar covers a span of years. A query for a date
 * outside it throws {@link RefusalException}, because a guess could put a roll on the wrong day.
 *
 * @param closed the weekdays without trading
 * @param halfDays the days that close early, and when, in the time zone of the index that uses the calendar
 * @param unscheduled further days without trading, on which the market closed at short notice
 * @param openWeekends the Saturdays and Sundays with trading
 * @param hours those in the exchange's own time zone; an early close there goes before one in {@code halfDays}
 */
public record TradingCalendar(
        String name,
        LocalDate first,
        LocalDate last,
        NavigableSet<LocalDate> closed,
        NavigableMap<LocalDate, LocalTime> halfDays,
        NavigableSet<LocalDate> unscheduled,
        NavigableSet<LocalDate> openWeekends,
        ExchangeHours hours)
        implements Input {
    private static final int MAX_DATES = 20_000;

    public TradingCalendar {
        name = InputFields.name("the calendar's name", name);
        require(!InputFields.date(first).isAfter(InputFields.date(last)), "the calendar ends before it begins");
        require(
                closed.size() + halfDays.size() + unscheduled.size() + openWeekends.size() + hours.size() <= MAX_DATES,
                "the calendar lists more than 20,000 dates");
        closed = Collections.unmodifiableNavigableSet(new TreeSet<>(closed));
        halfDays = Collections.unmodifiableNavigableMap(new TreeMap<>(halfDays));
        unscheduled = Collections.unmodifiableNavigableSet(new TreeSet<>(unscheduled));
        openWeekends = Collections.unmodifiableNavigableSet(new TreeSet<>(openWeekends));
    }

    /** Creates a calendar that trades on weekdays only, and has no hours in a time zone of its own. */
    public TradingCalendar(
            String name,
            LocalDate first,
            LocalDate last,
            NavigableSet<LocalDate> closed,
            NavigableMap<LocalDate, LocalTime> halfDays,
            NavigableSet<LocalDate> unscheduled) {
        this(name, first, last, closed, halfDays, unscheduled, new TreeSet<>(), ExchangeHours.NONE);
    }

    /**
     * Returns the calendar of the days on which all of several have full hours, in the years that they share. A day that
     * only closures at short notice take away is one of those here too.
     */
    public static TradingCalendar fullDaysOfAll(String name, List<TradingCalendar> members) {
        LocalDate first =
                Collections.max(members.stream().map(TradingCalendar::first).toList());
        LocalDate last =
                Collections.min(members.stream().map(TradingCalendar::last).toList());
        require(!first.isAfter(last), "the calendars have no day in common");
        NavigableSet<LocalDate> closed = new TreeSet<>();
        NavigableSet<LocalDate> unscheduled = new TreeSet<>();
        NavigableSet<LocalDate> openWeekends = new TreeSet<>(members.get(0).openWeekends);
        for (TradingCalendar member : members) {
            closed.addAll(member.closed);
            closed.addAll(member.halfDays.keySet());
            closed.addAll(member.hours.earlyCloses().keySet());
            closed.addAll(member.hours.lateOpens().keySet());
            unscheduled.addAll(member.unscheduled);
            openWeekends.retainAll(member.openWeekends);
        }
        unscheduled.removeAll(closed);
        openWeekends.removeAll(closed);
        closed.removeIf(TradingCalendar::isWeekend);
        return new TradingCalendar(
                name,
                first,
                last,
                closed.subSet(first, true, last, true),
                new TreeMap<>(),
                unscheduled.subSet(first, true, last, true),
                openWeekends,
                ExchangeHours.NONE);
    }

    /** Returns the calendar without its unscheduled closures. Roll dates were announced on that calendar. */
    public TradingCalendar asScheduled() {
        return unscheduled.isEmpty()
                ? this
                : new TradingCalendar(name, first, last, closed, halfDays, new TreeSet<>(), openWeekends, hours);
    }

    public TradingCalendar withUnscheduledClosure(LocalDate date) {
        NavigableSet<LocalDate> more = new TreeSet<>(unscheduled);
        more.add(date);
        return new TradingCalendar(name, first, last, closed, halfDays, more, openWeekends, hours);
    }

    /**
     * Returns this calendar up to a horizon, and a newer one after it. Past days stay as they were calculated, even if
     * the newer calendar differs. A change to the days just ahead is refused, because they may have started.
     *
     * @param hoursThrough the last day that keeps its hours; the horizon, or an earlier day after which none has started
     */
    public TradingCalendar amendedBy(TradingCalendar newer, LocalDate soon, LocalDate horizon, LocalDate hoursThrough) {
        require(
                newer.last.isAfter(horizon) || newer.last.equals(last),
                "calendar " + name + " would end within a week");
        for (LocalDate day : soon.datesUntil(horizon.plusDays(1))
                .filter(date -> knows(date) && !unscheduled.contains(date))
                .toList()) {
            require(
                    isBusinessDay(day) == newer.isBusinessDay(day)
                            && (hoursThrough.isBefore(horizon) || hasSameHoursOn(day, newer)),
                    "calendar " + name + " differs on " + day + ", within a week: use ctl closure for that day");
        }
        NavigableSet<LocalDate> allUnscheduled = new TreeSet<>(unscheduled);
        allUnscheduled.addAll(newer.unscheduled.tailSet(horizon, false));
        return new TradingCalendar(
                name,
                first,
                newer.last,
                spliced(closed, newer.closed, horizon),
                ExchangeHours.spliced(halfDays, newer.halfDays, hoursThrough),
                allUnscheduled,
                spliced(openWeekends, newer.openWeekends, horizon),
                hours.amendedBy(newer.hours, hoursThrough));
    }

    private static NavigableSet<LocalDate> spliced(
            NavigableSet<LocalDate> older, NavigableSet<LocalDate> newer, LocalDate through) {
        NavigableSet<LocalDate> all = new TreeSet<>(older.headSet(through, true));
        all.addAll(newer.tailSet(through, false));
        return all;
    }

    /** Tells whether a date is in the calendar's span. */
    public boolean knows(LocalDate date) {
        return !date.isBefore(first) && !date.isAfter(last);
    }

    public boolean isBusinessDay(LocalDate date) {
        if (!knows(date)) {
            throw new RefusalException(
                    RefusalReason.OUTSIDE_CALENDAR,
                    "calendar " + name + " runs from " + first + " to " + last + " and does not know " + date);
        }
        return (!isWeekend(date) || openWeekends.contains(date))
                && !closed.contains(date)
                && !unscheduled.contains(date);
    }

    /** Tells whether a date is a business day with neither an early close nor a late open. */
    public boolean isFullDay(LocalDate date) {
        return isBusinessDay(date)
                && !halfDays.containsKey(date)
                && !hours.earlyCloses().containsKey(date)
                && !hours.lateOpens().containsKey(date);
    }

    /** Tells whether another calendar gives a date the same hours. */
    public boolean hasSameHoursOn(LocalDate date, TradingCalendar other) {
        return Objects.equals(halfDays.get(date), other.halfDays.get(date)) && hours.agreesOn(date, other.hours);
    }

    /** Returns the first business day after a date, or null if the calendar ends first. */
    public @Nullable LocalDate next(LocalDate date) {
        for (LocalDate day = date.plusDays(1); knows(day); day = day.plusDays(1)) {
            if (isBusinessDay(day)) {
                return day;
            }
        }
        return null;
    }

    /** Moves by a number of business days, backwards if it is negative. */
    public LocalDate shift(LocalDate date, int businessDays) {
        LocalDate day = date;
        for (int left = Math.abs(businessDays); left > 0; ) {
            day = day.plusDays(Integer.signum(businessDays));
            if (isBusinessDay(day)) {
                left--;
            }
        }
        return day;
    }

    public LocalDate onOrBefore(LocalDate date) {
        return isBusinessDay(date) ? date : shift(date, -1);
    }

    public LocalDate onOrAfter(LocalDate date) {
        return isBusinessDay(date) ? date : shift(date, 1);
    }

    /** Counts the business days after one date, up to and including another. */
    public int businessDays(LocalDate after, LocalDate through) {
        int count = 0;
        for (LocalDate day = after.plusDays(1); !day.isAfter(through); day = day.plusDays(1)) {
            count += isBusinessDay(day) ? 1 : 0;
        }
        return count;
    }

    /** Tells whether a date is a Saturday or Sunday. */
    public static boolean isWeekend(LocalDate date) {
        return date.getDayOfWeek() == DayOfWeek.SATURDAY || date.getDayOfWeek() == DayOfWeek.SUNDAY;
    }

    public static TradingCalendar decode(InputMessage message) {
        return message.read(new CalendarDecoder(), in -> {
            NavigableSet<LocalDate> closed = new TreeSet<>();
            in.closed().forEach(entry -> closed.add(InputFields.date(entry.date())));
            NavigableMap<LocalDate, LocalTime> halfDays = new TreeMap<>();
            for (CalendarDecoder.HalfDaysDecoder entry : in.halfDays()) {
                require(
                        entry.closeSecond() >= 0 && entry.closeSecond() < TradingHours.SECONDS_PER_DAY,
                        "a half day's close is no time of day");
                halfDays.put(InputFields.date(entry.date()), LocalTime.ofSecondOfDay(entry.closeSecond()));
            }
            NavigableSet<LocalDate> unscheduled = new TreeSet<>();
            in.unscheduled().forEach(entry -> unscheduled.add(InputFields.date(entry.date())));
            NavigableSet<LocalDate> openWeekends = new TreeSet<>();
            in.openWeekends().forEach(entry -> openWeekends.add(InputFields.date(entry.date())));
            ExchangeHours hours = ExchangeHours.decode(in);
            LocalDate first = InputFields.date(in.first());
            return new TradingCalendar(
                    in.name(), first, InputFields.date(in.last()), closed, halfDays, unscheduled, openWeekends, hours);
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        CalendarEncoder out = new CalendarEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.name(name).first(InputFields.epochDay(first)).last(InputFields.epochDay(last));
        CalendarEncoder.ClosedEncoder closedOut = out.closedCount(closed.size());
        closed.forEach(date -> closedOut.next().date(InputFields.epochDay(date)));
        CalendarEncoder.HalfDaysEncoder halfOut = out.halfDaysCount(halfDays.size());
        halfDays.forEach(
                (date, close) -> halfOut.next().date(InputFields.epochDay(date)).closeSecond(close.toSecondOfDay()));
        CalendarEncoder.UnscheduledEncoder unscheduledOut = out.unscheduledCount(unscheduled.size());
        unscheduled.forEach(date -> unscheduledOut.next().date(InputFields.epochDay(date)));
        CalendarEncoder.OpenWeekendsEncoder weekendsOut = out.openWeekendsCount(openWeekends.size());
        openWeekends.forEach(date -> weekendsOut.next().date(InputFields.epochDay(date)));
        hours.encode(out);
        return out.limit();
    }
}
