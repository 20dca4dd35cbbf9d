package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Applies distributions to holdings: each to the result of the one before, or, where the index combines a day's events,
 * all to the share as it was before any of them.
 */
public final class ExDateAdjuster {
    /** A holding before the events that are being combined, their sum so far, and the product of the splits. */
    private record Before(
            LocalDate exDate,
            BigDecimal price,
            BigDecimal shares,
            List<Holding.Adjustment> adjustments,
            Entitlement sum,
            BigDecimal splitRatio) {
        /** Returns the sum with the splits, which divide every share that the other events leave. */
        Entitlement total() {
            return splitRatio.compareTo(BigDecimal.ONE) == 0
                    ? sum
                    : new Entitlement(
                            sum.cash(), sum.partOfPrice(), minus(times(sum.shareFactor(), splitRatio), BigDecimal.ONE));
        }

        Before with(Entitlement newSum, BigDecimal newSplitRatio) {
            return new Before(exDate, price, shares, adjustments, newSum, newSplitRatio);
        }

        /** A merger or a new share count in between gives the later events another share to start from. */
        boolean explains(Holding holding) {
            return times(shares, total().shareFactor()).compareTo(holding.shares) == 0;
        }
    }

    private final boolean combinesSameDay;
    private final Map<String, Before> combining = new HashMap<>();

    public ExDateAdjuster(ActionRules rules) {
        combinesSameDay = rules.combinesSameDay();
    }

    /** Applies an entitlement, given as a function of the price, or throws {@link RefusalException} having changed nothing. */
    void apply(Holding holding, LocalDate exDate, Function<BigDecimal, Entitlement> entitlement) {
        Before before = before(holding, exDate);
        adjust(holding, before.with(before.sum().and(entitlement.apply(before.price())), before.splitRatio()));
    }

    /** Applies a split, or refuses likewise. */
    void split(Holding holding, LocalDate exDate, BigDecimal ratio) {
        Before before = before(holding, exDate);
        adjust(holding, before.with(before.sum(), times(before.splitRatio(), ratio)));
    }

    /** Notes that a spin-off has changed a holding's price, so that later events start from its new state. */
    void interrupt(String symbol) {
        combining.remove(symbol);
    }

    private Before before(Holding holding, LocalDate exDate) {
        Before before = combining.get(holding.symbol());
        return before != null && before.exDate().equals(exDate) && before.explains(holding)
                ? before
                : new Before(
                        exDate,
                        holding.price,
                        holding.shares,
                        holding.adjustments,
                        Entitlement.NOTHING,
                        BigDecimal.ONE);
    }

    private void adjust(Holding holding, Before before) {
        Entitlement total = before.total();
        require(
                total.shareFactor().signum() > 0,
                "the day's events would leave " + holding.symbol() + " without shares");
        BigDecimal price = total.exPrice(before.price());
        require(
                (price.signum() > 0 || before.price().signum() == 0) && Instrument.isSharePrice(price),
                "the adjusted price of " + holding.symbol() + " would not be between 0 and 10,000,000");
        holding.price = before.price();
        holding.adjustments = before.adjustments();
        holding.adjust(before.exDate(), total);
        holding.shares = times(before.shares(), total.shareFactor());
        if (combinesSameDay) {
            combining.put(holding.symbol(), before);
        }
    }
}
