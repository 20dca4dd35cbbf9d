package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.engine.calendar.Calendars;
import io.levelwire.engine.input.Fields;
import java.time.LocalDate;

/**
 * How a new composition takes effect.
 *
 * @param days the closes over which it is spread; 1 for at once
 * @param calendar whose full trading days count as those closes; empty for every close of the index
 * @param atExPrices whether weights become shares at the next day's adjusted prices, rather than at the closes
 */
public record Phasing(int days, String calendar, boolean atExPrices) {
    public static final Phasing AT_ONCE = new Phasing(1, "", false);

    public Phasing {
        require(days >= 1 && days <= 250, "phase_days must be from 1 to 250");
        calendar = calendar.isEmpty() ? "" : Fields.name("phase_calendar", calendar);
    }

    /** Tells whether a close is one of those over which a composition is spread. */
    boolean counts(LocalDate day, Calendars calendars) {
        return calendar.isEmpty()
                || (calendars.calendar(calendar).isBusinessDay(day)
                        && !calendars.calendar(calendar).halfDays().containsKey(day));
    }
}
