package io.levelwire.engine.equity.basket;

import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The part of a {@link Holding} that no price changes. */
record HeldShares(
        Instrument instrument,
        BigDecimal shares,
        BigDecimal freeFloat,
        BigDecimal capFactor,
        String parent,
        Holding.@Nullable PendingRemoval pendingRemoval,
        Holding.@Nullable PendingShares pendingShares) {
    static HeldShares of(Holding holding) {
        return new HeldShares(
                holding.instrument,
                holding.shares,
                holding.freeFloat,
                holding.capFactor,
                holding.parent,
                holding.pendingRemoval,
                holding.pendingShares);
    }

    /** Returns a holding that has no price yet. */
    Holding toHolding() {
        Holding holding = new Holding(instrument, shares);
        holding.freeFloat = freeFloat;
        holding.capFactor = capFactor;
        holding.parent = parent;
        holding.pendingRemoval = pendingRemoval;
        holding.pendingShares = pendingShares;
        return holding;
    }
}
