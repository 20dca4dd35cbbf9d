package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.Objects;

/**
 * p′ = p − amount × (1 − τ). The basket is worth that much less, so the divisor falls and the dividend is reinvested.
 * A price index ignores an ordinary dividend, but not a special one.
 */
record CashDividend(ActionTerms terms, boolean special) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
        require(
                terms.amount() != null || index.dividends().unknownIsZero(),
                "the dividend of " + instrument.symbol() + " has no amount");
        require(
                amount().signum() == 0 || amount().compareTo(price) < 0,
                "the dividend of " + instrument.symbol() + " is not below its price of " + price.toPlainString());
        return Entitlement.ofCash(times(amount(), reinvested(instrument, index)));
    }

    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        Instrument instrument = action.holding().instrument;
        BigDecimal indexShares = action.holding().indexShares();
        applyToPrice(action);
        if (action.index()
                .dividends()
                .correctedCountries()
                .contains(instrument.listing().country())) {
            BigDecimal perUnit = times(
                    times(reinvested(instrument, action.index()), indexShares),
                    action.valuation().fx(instrument));
            overnight.estimates().add(action.symbol(), action.exDate(), amount(), perUnit);
        }
    }

    @Override
    public void applyToShares(ActionContext action) {
        Distribution.takeCumPrice(action);
    }

    private BigDecimal amount() {
        return Objects.requireNonNullElse(terms.amount(), BigDecimal.ZERO);
    }

    /** Returns the part of the amount that the index reinvests. */
    private BigDecimal reinvested(Instrument instrument, EquityDefinition index) {
        return special || index.dividends().reinvestsOrdinary()
                ? terms.afterTax(index.dividends(), instrument)
                : BigDecimal.ZERO;
    }
}
