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
    public Entitlement entitlement(BigDecimal price, ActionContext action) {
        require(
                terms.amount() != null || action.index().dividends().unknownIsZero(),
                "the dividend of " + action.symbol() + " has no amount");
        BigDecimal cash = inOwnCurrency(amount(), action);
        require(
                cash.signum() == 0 || cash.compareTo(price) < 0,
                "the dividend of " + action.symbol() + " is not below its price of " + price.toPlainString());
        return Entitlement.ofCash(times(cash, reinvested(action)));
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
                    times(inOwnCurrency(reinvested(action), action), indexShares),
                    action.valuation().fx(instrument));
            overnight.estimates().add(action.symbol(), action.exDate(), amount(), perUnit);
        }
    }

    @Override
    public void applyToShares(ActionContext action) {
        Distribution.takeCumPrice(action);
    }

    @Override
    public boolean takesCash(EquityDefinition index) {
        return special || index.dividends().reinvestsOrdinary();
    }

    /** An index that ignores the dividend asks for no fixing. */
    private BigDecimal inOwnCurrency(BigDecimal cash, ActionContext action) {
        boolean isIgnored = !takesCash(action.index())
                && action.index().conversion(action.currency(), action.holding().instrument) != null;
        return isIgnored ? BigDecimal.ZERO : action.converted(cash);
    }

    private BigDecimal amount() {
        return Objects.requireNonNullElse(terms.amount(), BigDecimal.ZERO);
    }

    /** Returns the part of the amount that the index reinvests. */
    private BigDecimal reinvested(ActionContext action) {
        return takesCash(action.index()) ? terms.afterTax(action) : BigDecimal.ZERO;
    }
}
