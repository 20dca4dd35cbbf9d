package io.levelwire.engine.derived;

import io.levelwire.engine.calendar.Calendars;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.price.Instruments;

/** The reference data available to a formula: the index's calendar, and closes such as interest rates. */
public record Lookup(Calendars calendars, String calendarName, Instruments instruments) {
    TradingCalendar calendar() {
        return calendars.calendar(calendarName);
    }
}
