package io.levelwire.gateway.tool.review.step;

import io.levelwire.engine.calendar.TradingCalendar;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A kind of review that recurs in certain months.
 *
 * @param moved the dates that the provider has moved, each to its new date
 */
public record ReviewCycle(
        String name,
        Set<Month> months,
        DateRule selection,
        DateRule weighting,
        DateRule announcement,
        DateRule effective,
        List<DateRule> previews,
        Map<LocalDate, LocalDate> moved) {
    /** Returns its reviews that take effect between two dates, both included. */
    public Stream<ReviewDates> between(LocalDate from, LocalDate to, TradingCalendar calendar) {
        // A review of January can take effect at December's last close.
        YearMonth last = YearMonth.from(to).plusMonths(1);
        return Stream.iterate(
                        YearMonth.from(from).minusMonths(1),
                        month -> !month.isAfter(last),
                        month -> month.plusMonths(1))
                .filter(month -> months.contains(month.getMonth())
                        && calendar.knows(month.minusMonths(1).atDay(1))
                        && calendar.knows(month.atEndOfMonth()))
                .map(month -> {
                    Function<DateRule, LocalDate> date =
                            rule -> moved.getOrDefault(rule.in(month, calendar), rule.in(month, calendar));
                    return new ReviewDates(
                            name,
                            date.apply(selection),
                            date.apply(weighting),
                            date.apply(announcement),
                            date.apply(effective),
                            previews.stream().map(date).toList());
                })
                .filter(dates ->
                        !dates.effective().isBefore(from) && !dates.effective().isAfter(to));
    }
}
