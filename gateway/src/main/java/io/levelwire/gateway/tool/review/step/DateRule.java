package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.TradingCalendar;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import org.jspecify.annotations.Nullable;

/**
 * A date of a review, given the review's month. The parts apply in the order below.
 *
 * @param months moves to another month
 * @param weekday with {@code day}: the nth such weekday; null for a day of the month
 * @param day counted from 1, or from the end if it is negative
 * @param days then moves by calendar days
 * @param later then, on a closed day, whether to take the business day after rather than the one before
 * @param businessDays then moves by business days
 */
public record DateRule(int months, @Nullable DayOfWeek weekday, int day, int days, boolean later, int businessDays) {
    public DateRule {
        require(
                day != 0 && Math.abs(day) <= (weekday == null ? 28 : 4),
                "day must be from 1 to 28, or to 4 with a weekday; negative to count from the end");
    }

    public LocalDate in(YearMonth review, TradingCalendar calendar) {
        YearMonth month = review.plusMonths(months);
        LocalDate date = weekday != null
                ? month.atDay(1).with(TemporalAdjusters.dayOfWeekInMonth(day, weekday))
                : month.atDay(day > 0 ? day : month.lengthOfMonth() + 1 + day);
        LocalDate moved = date.plusDays(days);
        return calendar.shift(later ? calendar.onOrAfter(moved) : calendar.onOrBefore(moved), businessDays);
    }
}
