package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.ShareUpdateRules;
import java.math.BigDecimal;

/** A company's shares outstanding change, on the date or when its rulebook says. A basket by weight ignores it. */
record ShareCountChange(BigDecimal shares, boolean fromMerger) implements ActionEffect {
    ShareCountChange {
        require(shares.compareTo(Composition.MAX_SHARES) <= 0, "shares must be at most 1e15");
    }

    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        if (action.portfolio().byWeight) {
            return;
        }
        Holding holding = action.holding();
        ShareUpdateRules updates = action.index().actions().shareUpdates();
        if (updates == null || fromMerger) {
            // The count is the whole of it, so it includes any change that was waiting.
            holding.pendingShares = null;
            holding.shares = shares;
        } else {
            holding.pendingShares =
                    updates.defer(over(shares, holding.shares), action.exDate(), action.input(), overnight.calendar());
        }
    }

    @Override
    public void applyToShares(ActionContext action) {
        action.holding().shares = shares;
    }
}
