package io.levelwire.engine.equity.action;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Instrument;
import java.time.LocalDate;

/**
 * One corporate action as it meets one set of holdings.
 *
 * @param valuation at the close after which it is applied
 * @param input the sequence number of the input that brought it
 */
public record ActionContext(
        String symbol,
        LocalDate exDate,
        long input,
        Portfolio portfolio,
        BasketValuation valuation,
        ExDateAdjuster adjuster) {
    /** Returns the holding in the company whose action it is. */
    Holding holding() {
        return requireNonNull(portfolio.get(symbol));
    }

    EquityDefinition index() {
        return valuation.index();
    }

    Instrument instrument(String other) {
        return valuation.instruments().get(other);
    }
}
