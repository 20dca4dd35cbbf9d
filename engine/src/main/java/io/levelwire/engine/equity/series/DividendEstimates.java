package io.levelwire.engine.equity.series;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The dividends of one index that may yet be corrected. */
public final class DividendEstimates {
    /** Confirmation comes with the annual meeting, within months. */
    private static final int DAYS_KEPT = 400;

    /** Its worth is per unit of dividend: in the index's currency, then in index points once the divisor is known. */
    private record Estimate(String symbol, LocalDate exDate, BigDecimal amount, BigDecimal worth) {}

    private final List<Estimate> estimates = new ArrayList<>(0);
    private int inPoints;

    /** Notes a dividend, with what one unit of it adds to the basket's value. */
    public void add(String symbol, LocalDate exDate, BigDecimal amount, BigDecimal valuePerUnit) {
        estimates.add(new Estimate(symbol, exDate, amount, valuePerUnit));
    }

    /** Turns the dividends noted since the last call into points, by the divisor of their ex-date. */
    public void convertToPoints(BigDecimal divisor, LocalDate day) {
        if (estimates.isEmpty()) {
            return;
        }
        estimates
                .subList(inPoints, estimates.size())
                .replaceAll(old -> new Estimate(old.symbol, old.exDate, old.amount, over(old.worth, divisor)));
        LocalDate oldest = day.minusDays(DAYS_KEPT);
        estimates.removeIf(estimate -> estimate.exDate.isBefore(oldest));
        inPoints = estimates.size();
    }

    /** Returns the index points of a correction; none if the index did not take that dividend as an estimate. */
    public BigDecimal points(String symbol, LocalDate exDate, BigDecimal confirmed) {
        return find(symbol, exDate)
                .map(estimate -> times(minus(confirmed, estimate.amount), estimate.worth))
                .orElse(BigDecimal.ZERO);
    }

    /** Records a confirmed amount, so that a further correction counts from it. */
    public void confirm(String symbol, LocalDate exDate, BigDecimal confirmed) {
        find(symbol, exDate)
                .ifPresent(old ->
                        estimates.set(estimates.indexOf(old), new Estimate(symbol, exDate, confirmed, old.worth)));
    }

    /** Tells whether the index took a dividend as an estimate. */
    public boolean has(String symbol, LocalDate exDate) {
        return find(symbol, exDate).isPresent();
    }

    /** Keeps a company's dividends under its new symbol. */
    public void rename(String symbol, String newSymbol) {
        estimates.replaceAll(
                old -> old.symbol.equals(symbol) ? new Estimate(newSymbol, old.exDate, old.amount, old.worth) : old);
    }

    private Optional<Estimate> find(String symbol, LocalDate exDate) {
        return estimates.stream()
                .limit(inPoints)
                .filter(estimate -> estimate.symbol.equals(symbol) && estimate.exDate.equals(exDate))
                .findFirst();
    }

    public void save(StateWriter out) {
        out.each(
                estimates,
                estimate -> out.text(estimate.symbol)
                        .date(estimate.exDate)
                        .decimal(estimate.amount)
                        .decimal(estimate.worth));
    }

    public void restore(StateReader in) {
        estimates.clear();
        in.each(() -> add(in.text(), in.date(), in.decimal(), in.decimal()));
        inPoints = estimates.size();
    }
}
