package io.levelwire.engine.equity.action;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.series.EquityDefinition;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Rights in reverse: p′ = (p − r × offer) / (1 − r), q′ = q × (1 − r), if the offer is known and above p. */
record Buyback(BigDecimal ratio, @Nullable BigDecimal offer) implements Distribution {
    Buyback {
        require(ratio.compareTo(BigDecimal.ONE) < 0, "a buyback must take fewer shares (new) than are held");
    }

    @Override
    public Entitlement entitlement(BigDecimal price, ActionContext action) {
        BigDecimal paid = offer == null ? null : action.converted(offer);
        return paid != null && paid.compareTo(price) > 0
                ? Entitlement.ofShares(ratio.negate(), paid)
                : Entitlement.NOTHING;
    }

    @Override
    public boolean needsPriceHistory() {
        return true;
    }

    @Override
    public boolean takesCash(EquityDefinition index) {
        return offer != null;
    }
}
