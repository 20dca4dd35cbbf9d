package io.levelwire.gateway.tool.review;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.tool.review.step.ReviewDates;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * The closes at which an index's composition can change.
 *
 * @param exchanges its {@code phase_calendar}, of which only full days count; null if it has none
 */
record AdjustmentDays(TradingCalendar own, @Nullable TradingCalendar exchanges) {
    static AdjustmentDays of(IndicesFile definitions, EquityDefinition index) {
        String name = index.phasing().calendar();
        return new AdjustmentDays(definitions.calendarOf(index), name.isEmpty() ? null : definitions.calendar(name));
    }

    /** Returns a review with its effective date moved to the first such close, unless a calendar ends before that. */
    ReviewDates postpone(ReviewDates review) {
        if (exchanges == null) {
            return review;
        }
        for (LocalDate day = review.effective(); own.knows(day) && exchanges.knows(day); day = day.plusDays(1)) {
            if (own.isBusinessDay(day) && exchanges.isFullDay(day)) {
                return review.effectiveOn(day);
            }
        }
        return review;
    }
}
