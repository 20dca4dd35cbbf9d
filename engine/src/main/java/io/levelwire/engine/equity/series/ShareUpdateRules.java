package io.levelwire.engine.equity.series;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.input.InputFields;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.temporal.TemporalAdjusters;
import java.util.Set;

/**
 * MarketVector's timing of changes in shares outstanding. One above the threshold takes effect at the start of the next
 * month. A smaller one waits for the close of the next review, on the third Friday or the business day before it.
 *
 * @param reviewMonths the months of reviews that set new weights
 * @param updateMonths the months of reviews that take new share counts, but offset them so that weights and divisor stay
 */
public record ShareUpdateRules(BigDecimal threshold, Set<Month> reviewMonths, Set<Month> updateMonths) {
    public ShareUpdateRules {
        require(InputFields.number(threshold).signum() >= 0, "share_change_threshold cannot be negative");
        reviewMonths = Set.copyOf(reviewMonths);
        updateMonths = Set.copyOf(updateMonths);
        require(
                !reviewMonths.isEmpty() || !updateMonths.isEmpty(),
                "share_change_threshold needs review_months or update_months");
    }

    /** Schedules a change in shares outstanding of a date. */
    public Holding.PendingShares defer(BigDecimal ratio, LocalDate date, long input, TradingCalendar calendar) {
        if (minus(ratio, BigDecimal.ONE).abs().compareTo(threshold) > 0) {
            return new Holding.PendingShares(ratio, date.plusMonths(1).withDayOfMonth(1), false, input);
        }
        for (YearMonth month = YearMonth.from(date); ; month = month.plusMonths(1)) {
            boolean review = reviewMonths.contains(month.getMonth());
            if (review || updateMonths.contains(month.getMonth())) {
                LocalDate close = calendar.onOrBefore(
                        month.atDay(1).with(TemporalAdjusters.dayOfWeekInMonth(3, DayOfWeek.FRIDAY)));
                if (!close.isBefore(date)) {
                    return new Holding.PendingShares(ratio, close.plusDays(1), !review, input);
                }
            }
        }
    }
}
