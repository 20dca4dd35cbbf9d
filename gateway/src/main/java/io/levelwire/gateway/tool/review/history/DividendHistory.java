package io.levelwire.gateway.tool.review.history;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.sbe.ActionType;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.action.ActionTerms;
import io.levelwire.engine.equity.action.CorporateAction;
import io.levelwire.engine.refdata.Listing;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A company's ordinary dividends, per share of the review's date. Only the folder's closes show how far its actions go. */
public final class DividendHistory {
    private static final int YEAR_DAYS = 366;
    private static final double OVERDUE_INTERVALS = 1.5;

    private final ActionHistory actions;
    private final CloseHistory closes;
    private final TradingCalendar calendar;
    private final LocalDate date;

    DividendHistory(ActionHistory actions, CloseHistory closes, TradingCalendar calendar, LocalDate date) {
        this.actions = actions;
        this.closes = closes;
        this.calendar = calendar;
        this.date = date;
    }

    /** Returns the sum of those in a span that ends on the review's date. */
    public Optional<BigDecimal> sum(Listing candidate, int days) {
        return covers(days)
                ? payments(candidate, date.minusDays(days))
                        .map(paid -> DecimalMath.sum(paid.values(), amount -> amount))
                : Optional.empty();
    }

    /**
     * Returns the proportion by which the latest payment is below the highest earlier one, back to the last that went ex
     * before a span. A payment that is overdue is a cut of 1.
     */
    public Optional<BigDecimal> cut(Listing candidate, int days) {
        return covers(0)
                ? payments(candidate, date.minusDays(TradingHistory.MAX_DAYS)).flatMap(paid -> cut(paid, days))
                : Optional.empty();
    }

    private Optional<BigDecimal> cut(NavigableMap<LocalDate, BigDecimal> paid, int days) {
        if (!paid.isEmpty() && isOverdue(List.copyOf(paid.keySet()))) {
            return Optional.of(BigDecimal.ONE);
        }
        if (paid.size() < 2) {
            return covers(YEAR_DAYS) ? Optional.of(BigDecimal.ZERO) : Optional.empty();
        }
        NavigableMap<LocalDate, BigDecimal> earlier = paid.headMap(paid.lastKey(), false);
        LocalDate from = Objects.requireNonNullElse(earlier.floorKey(date.minusDays(days)), earlier.firstKey());
        BigDecimal highest = Collections.max(earlier.tailMap(from, true).values());
        BigDecimal latest = paid.lastEntry().getValue();
        return Optional.of(latest.compareTo(highest) >= 0 ? BigDecimal.ZERO : over(minus(highest, latest), highest));
    }

    /** An interim and a final dividend come at uneven intervals, so it takes three payments to show the longest. */
    private boolean isOverdue(List<LocalDate> exDates) {
        long longest = exDates.size() < 3
                ? YEAR_DAYS
                : IntStream.range(1, exDates.size())
                        .mapToLong(i -> ChronoUnit.DAYS.between(exDates.get(i - 1), exDates.get(i)))
                        .max()
                        .orElseThrow();
        return ChronoUnit.DAYS.between(exDates.get(exDates.size() - 1), date) > OVERDUE_INTERVALS * longest;
    }

    private boolean covers(int days) {
        return closes.beginsBy(calendar.onOrAfter(date.minusDays(days - 1L)))
                && closes.reaches(calendar.onOrBefore(date.minusDays(1)));
    }

    /** Returns the payments by ex-date; nothing if the amount of one is not known yet. */
    private Optional<NavigableMap<LocalDate, BigDecimal>> payments(Listing candidate, LocalDate after) {
        NavigableMap<LocalDate, BigDecimal> paid = new TreeMap<>();
        List<CorporateAction> span = actions.between(candidate.symbol(), after, date);
        for (CorporateAction action : span) {
            paid.replaceAll((day, amount) -> over(amount, action.sharesPerShare()));
            if (action.type() == ActionType.DIVIDEND) {
                Optional<BigDecimal> amount = confirmed(candidate, action, span);
                if (amount.isEmpty()) {
                    return Optional.empty();
                }
                paid.merge(action.exDate(), amount.get(), DecimalMath::plus);
            }
        }
        return Optional.of(paid);
    }

    /** Returns a dividend's amount after its latest correction. */
    private Optional<BigDecimal> confirmed(Listing candidate, CorporateAction dividend, List<CorporateAction> span) {
        ActionTerms terms = span.stream()
                .filter(action -> dividend.exDate().equals(action.terms().corrects()))
                .reduce(dividend, (earlier, later) -> later)
                .terms();
        return Optional.ofNullable(terms.amount())
                .flatMap(amount -> closes.inOwnCurrency(candidate, amount, terms.currency(), dividend.exDate()));
    }
}
