package io.levelwire.engine.derived;

import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.refdata.InstrumentRegistry;
import io.levelwire.engine.version.EngineVersion;
import java.util.function.Supplier;

/** The reference data available to a formula: the index's calendar, and closes such as interest rates. */
public record FormulaInputs(
        CalendarRegistry calendars,
        String calendarName,
        InstrumentRegistry instruments,
        Supplier<EngineVersion> version) {
    TradingCalendar calendar() {
        return calendars.calendar(calendarName);
    }
}
