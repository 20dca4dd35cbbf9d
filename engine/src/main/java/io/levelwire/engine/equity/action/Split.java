package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.minus;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;

/** A split or reverse split: p′ = p / r, q′ = q × r. */
record Split(BigDecimal sharesPerShare) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, ActionContext action) {
        return Entitlement.ofShares(minus(sharesPerShare, BigDecimal.ONE), BigDecimal.ZERO);
    }

    @Override
    public void applyToPrice(ActionContext action) {
        if (action.index().actions().combinesSameDay()
                && action.valuation().instruments().follows(RuleChange.SPLITS_MULTIPLY)) {
            action.adjuster().split(action.holding(), action.exDate(), sharesPerShare);
        } else {
            Distribution.super.applyToPrice(action);
        }
    }
}
