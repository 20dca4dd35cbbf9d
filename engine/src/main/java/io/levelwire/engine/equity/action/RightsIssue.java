package io.levelwire.engine.equity.action;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** p′ = (p + r × subscription) / (1 + r), q′ = q × (1 + r), if the subscription price is known and below p. */
record RightsIssue(BigDecimal ratio, @Nullable BigDecimal subscription) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
        return subscription != null && subscription.compareTo(price) < 0
                ? Entitlement.ofShares(ratio, subscription)
                : Entitlement.NOTHING;
    }

    @Override
    public boolean needsPriceHistory() {
        return true;
    }
}
