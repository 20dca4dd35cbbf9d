package io.levelwire.engine.equity.action;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.refdata.ClosingPrice;
import java.math.BigDecimal;
import java.util.List;

/** An action that changes one constituent's price p and shares q and nothing else. r is new shares per share held. */
interface Distribution extends ActionEffect {
    /** Returns what one share at this price gets in this index, or throws {@link RefusalException}. */
    Entitlement entitlement(BigDecimal price, ActionContext action);

    @Override
    default void apply(ActionContext action, OvernightAdjustment overnight) {
        applyToPrice(action);
    }

    @Override
    default void applyToShares(ActionContext action) {
        takeCumPrice(action);
        applyToPrice(action);
    }

    @Override
    default void applyToPrice(ActionContext action) {
        action.adjuster().apply(action.holding(), action.exDate(), price -> entitlement(price, action));
    }

    @Override
    default boolean isDistribution() {
        return true;
    }

    /** Whether rights are taken up depends on the close before the ex-date; if that is unknown, a later one stands in. */
    static void takeCumPrice(ActionContext action) {
        Holding holding = action.holding();
        ClosingPrice before =
                action.cumInstrument().closeOnOrBefore(action.exDate().minusDays(1));
        ClosingPrice close = before != null
                ? before
                : holding.instrument.closeOnOrBefore(action.valuation().day());
        if (close != null && !close.date().equals(holding.priceDate)) {
            holding.adjustments = List.of();
            holding.setClose(close);
        }
    }
}
