package io.levelwire.engine.equity.action;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.series.EquityDefinition;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** p′ = (p + r × subscription) / (1 + r), q′ = q × (1 + r), if the subscription price is known and below p. */
record RightsIssue(BigDecimal ratio, @Nullable BigDecimal subscription) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, ActionContext action) {
        BigDecimal cost = subscription == null ? null : action.converted(subscription);
        return cost != null && cost.compareTo(price) < 0 ? Entitlement.ofShares(ratio, cost) : Entitlement.NOTHING;
    }

    @Override
    public boolean needsPriceHistory() {
        return true;
    }

    @Override
    public boolean takesCash(EquityDefinition index) {
        return subscription != null;
    }
}
