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
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The days on which a market trades; never a Saturday or Sunday. A calendar covers a span of years. A query for a date
 * outside it throws {@link RefusalException}, because a guess could put a roll on the wrong day.
 *
 * @param closed the weekdays without trading
 * @param halfDays the days that close early, and when, in the time zone of the index that uses the calendar
 * @param unscheduled further weekdays without trading, on which the market closed at short notice
 */
public record TradingCalendar(
        String name,
        LocalDate first,
        LocalDate last,
        NavigableSet<LocalDate> closed,
        NavigableMap<LocalDate, LocalTime> halfDays,
        NavigableSet<LocalDate> unscheduled)
        implements Input {
    private static final int MAX_DATES = 20_000;

    public TradingCalendar {
        name = InputFields.name("the calendar's name", name);
        require(!InputFields.date(first).isAfter(InputFields.date(last)), "the calendar ends before it begins");
        require(
                closed.size() + halfDays.size() + unscheduled.size() <= MAX_DATES,
                "the calendar lists more than 20,000 dates");
        closed = Collections.unmodifiableNavigableSet(new TreeSet<>(closed));
        halfDays = Collections.unmodifiableNavigableMap(new TreeMap<>(halfDays));
        unscheduled = Collections.unmodifiableNavigableSet(new TreeSet<>(unscheduled));
    }

    /** Returns the calendar without its unscheduled closures. Roll dates were announced on that calendar. */
    public TradingCalendar asScheduled() {
        return unscheduled.isEmpty() ? this : new TradingCalendar(name, first, last, closed, halfDays, new TreeSet<>());
    }

    public TradingCalendar withUnscheduledClosure(LocalDate date) {
        NavigableSet<LocalDate> more = new TreeSet<>(unscheduled);
        more.add(date);
        return new TradingCalendar(name, first, last, closed, halfDays, more);
    }

    /**
     * Returns this calendar up to a horizon, and a newer one after it. Past days stay as they were calculated, even if
     * the newer calendar differs. A change to the days just ahead is refused, because they may have started.
     */
    public TradingCalendar amendedBy(TradingCalendar newer, LocalDate soon, LocalDate horizon) {
        require(
                newer.last.isAfter(horizon) || newer.last.equals(last),
                "calendar " + name + " would end within a week");
        for (LocalDate day : soon.datesUntil(horizon.plusDays(1))
                .filter(date -> knows(date) && !unscheduled.contains(date))
                .toList()) {
            require(
                    isBusinessDay(day) == newer.isBusinessDay(day)
                            && Objects.equals(halfDays.get(day), newer.halfDays.get(day)),
                    "calendar " + name + " differs on " + day + ", within a week: use ctl closure for that day");
        }
        NavigableSet<LocalDate> allClosed = new TreeSet<>(closed.headSet(horizon, true));
        allClosed.addAll(newer.closed.tailSet(horizon, false));
        NavigableMap<LocalDate, LocalTime> allHalf = new TreeMap<>(halfDays.headMap(horizon, true));
        allHalf.putAll(newer.halfDays.tailMap(horizon, false));
        NavigableSet<LocalDate> allUnscheduled = new TreeSet<>(unscheduled);
        allUnscheduled.addAll(newer.unscheduled.tailSet(horizon, false));
        return new TradingCalendar(name, first, newer.last, allClosed, allHalf, allUnscheduled);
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
        return !isWeekend(date) && !closed.contains(date) && !unscheduled.contains(date);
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

    /** Tells whether a date is a Saturday or Sunday, which no calendar has as a business day. */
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
            LocalDate first = InputFields.date(in.first());
            return new TradingCalendar(in.name(), first, InputFields.date(in.last()), closed, halfDays, unscheduled);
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
        return out.limit();
    }
}
