package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.util.Objects.requireNonNull;

import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.equity.series.BasketValuation;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;

/**
 * One corporate action as it meets one set of holdings.
 *
 * @param currency that of its amount and price; empty for the instrument's
 * @param cumInstrument what the company traded as before the ex-date
 * @param valuation at the close after which it is applied
 * @param input the sequence number of the input that brought it
 */
public record ActionContext(
        String symbol,
        LocalDate exDate,
        String currency,
        Instrument cumInstrument,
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

    /** Returns an amount of the action's in the currency of the company whose action it is. */
    BigDecimal converted(BigDecimal amount) {
        return converted(amount, holding().instrument);
    }

    /**
     * Returns an amount of the action's in an instrument's currency, at the fixing of the close before the ex-date.
     * For an action so long past that its fixing is no longer kept, that of the present close stands in.
     */
    BigDecimal converted(BigDecimal amount, Instrument instrument) {
        FxConversion conversion = index().conversion(currency, instrument);
        if (conversion == null || amount.signum() == 0) {
            return amount;
        }
        ClosingPrice past =
                exDate.isAfter(valuation.day()) ? null : conversion.on(exDate.minusDays(1), valuation.instruments());
        return times(
                amount, (past != null ? past : conversion.required(valuation.day(), valuation.instruments())).price());
    }
}
