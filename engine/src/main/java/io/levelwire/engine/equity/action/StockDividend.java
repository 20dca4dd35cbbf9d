package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.equity.basket.Entitlement;
import java.math.BigDecimal;

/** p′ = p / (1 + r), q′ = q × (1 + r). Where tax is withheld, it is withheld in shares. */
record StockDividend(BigDecimal ratio, ActionTerms terms) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, ActionContext action) {
        return Entitlement.ofShares(times(ratio, terms.sharesAfterTax(action)), BigDecimal.ZERO);
    }

    @Override
    public BigDecimal sharesPerShare() {
        return plus(BigDecimal.ONE, ratio);
    }
}
