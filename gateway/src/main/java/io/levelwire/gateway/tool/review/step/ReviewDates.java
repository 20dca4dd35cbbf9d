package io.levelwire.gateway.tool.review.step;

import io.levelwire.engine.calendar.TradingCalendar;
import java.time.LocalDate;
import java.util.List;

/**
 * One review in the calendar.
 *
 * @param cycle the kind of review
 * @param effective the close from which its composition is in force
 */
public record ReviewDates(
        String cycle,
        LocalDate selection,
        LocalDate weighting,
        LocalDate announcement,
        LocalDate effective,
        List<LocalDate> previews) {
    /** Returns the same dates for another kind of review. */
    public ReviewDates as(String otherCycle) {
        return new ReviewDates(otherCycle, selection, weighting, announcement, effective, previews);
    }

    /** Returns the same review, taking effect at another close. */
    public ReviewDates effectiveOn(LocalDate date) {
        return new ReviewDates(cycle, selection, weighting, announcement, date, previews);
    }

    /** Returns a review that is made and takes effect on one day. */
    public static ReviewDates on(String cycle, LocalDate date, TradingCalendar calendar) {
        return new ReviewDates(cycle, date, date, date, calendar.onOrBefore(date), List.of());
    }
}
