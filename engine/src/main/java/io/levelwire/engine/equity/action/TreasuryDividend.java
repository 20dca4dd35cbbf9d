package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.equity.basket.Entitlement;
import java.math.BigDecimal;

/** Shares out of the treasury add none to the count, so they are an ordinary dividend of p × r / (1 + r). */
record TreasuryDividend(BigDecimal ratio, ActionTerms terms) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, ActionContext action) {
        if (!action.index().dividends().reinvestsOrdinary()) {
            return Entitlement.NOTHING;
        }
        BigDecimal part = times(over(ratio, plus(BigDecimal.ONE, ratio)), terms.afterTax(action));
        return new Entitlement(BigDecimal.ZERO, part, BigDecimal.ZERO);
    }
}
