package io.levelwire.engine.equity.series;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.CalendarRegistry;
import io.levelwire.engine.input.InputFields;
import java.time.LocalDate;

/**
 * How a new composition takes effect.
 *
 * @param days the closes over which it is spread; 1 for at once
 * @param calendar whose full trading days count as those closes; empty for every close of the index
 * @param atExPrices whether weights become shares at the next day's adjusted prices, rather than at the closes
 */
public record RebalancePhasing(int days, String calendar, boolean atExPrices) {
    public static final RebalancePhasing AT_ONCE = new RebalancePhasing(1, "", false);

    public RebalancePhasing {
        require(days >= 1 && days <= 250, "phase_days must be from 1 to 250");
        calendar = calendar.isEmpty() ? "" : InputFields.name("phase_calendar", calendar);
    }

    /** Tells whether a close is one of those over which a composition is spread. */
    public boolean counts(LocalDate day, CalendarRegistry calendars) {
        return calendar.isEmpty() || calendars.calendar(calendar).isFullDay(day);
    }
}
