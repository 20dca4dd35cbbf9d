package io.levelwire.engine.index;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.calendar.TradingDay;
import io.levelwire.engine.calendar.TradingHours;
import io.levelwire.engine.input.RefusalException;
import java.time.LocalDate;
import java.util.concurrent.TimeUnit;

/**
 * Where some hours stand at a time, had a session with them been running all along.
 *
 * @param day the day in progress, or the next to start
 * @param closedDay the latest day whose trading has ended
 * @param cutOffDay the latest day whose cut-off has passed
 */
record DayPosition(TradingDay day, LocalDate closedDay, LocalDate cutOffDay) {
    /** Longer than any market stays closed. */
    private static final int DAYS_BACK = 60;

    /** Returns the position, or throws {@link RefusalException} if the calendar has ended. */
    static DayPosition at(long nowNs, TradingHours hours, CalendarRegistry calendars) {
        TradingCalendar calendar = calendars.calendar(hours.calendar());
        LocalDate today = LocalDate.ofEpochDay(TimeUnit.NANOSECONDS.toDays(nowNs));
        LocalDate cutOffDay = LocalDate.MIN;
        for (LocalDate date = today.minusDays(DAYS_BACK); !date.isAfter(calendar.last()); date = date.plusDays(1)) {
            if (calendar.knows(date) && calendar.isBusinessDay(date)) {
                TradingDay day = calendars.day(hours, date);
                if (day.cutOffNs() > nowNs) {
                    return new DayPosition(day, day.closeNs() <= nowNs ? date : cutOffDay, cutOffDay);
                }
                cutOffDay = date;
            }
        }
        throw new RefusalException(
                RefusalReason.OUTSIDE_CALENDAR, "calendar " + calendar.name() + " ends on " + calendar.last());
    }
}
