package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.input.Refused.require;

import java.math.BigDecimal;

/** A company's shares outstanding change, on the date or when its rulebook says. A basket by weight ignores it. */
record ShareCount(BigDecimal shares) implements Event {
    ShareCount {
        require(shares.compareTo(Composition.MAX_SHARES) <= 0, "shares must be at most 1e15");
    }

    @Override
    public void apply(Maintenance maintenance, Holding holding, Filed<Action> source) {
        if (maintenance.portfolio().byWeight) {
            return;
        }
        ShareUpdates updates = maintenance.index().actions().shareUpdates();
        if (updates == null) {
            holding.shares = shares;
        } else {
            holding.pendingShares = updates.defer(over(shares, holding.shares), source, maintenance.calendar());
        }
    }

    @Override
    public void applyToShares(ShareHistory history, Holding holding) {
        holding.shares = shares;
    }
}
