package io.levelwire.engine.equity.basket;

import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.Objects;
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
        return toHolding(instrument);
    }

    /** Returns the same of another instrument. */
    Holding toHolding(Instrument heldAs) {
        Holding holding = new Holding(heldAs, shares);
        holding.freeFloat = freeFloat;
        holding.capFactor = capFactor;
        holding.parent = parent;
        holding.pendingRemoval = pendingRemoval;
        holding.pendingShares = pendingShares;
        return holding;
    }

    // Written out, because the generated method is slow until it has been fully compiled.
    @Override
    @SuppressWarnings("BigDecimalEquals") // The scale shows in outputs, so it counts.
    public boolean equals(@Nullable Object other) {
        return other instanceof HeldShares that
                && instrument.equals(that.instrument)
                && shares.equals(that.shares)
                && freeFloat.equals(that.freeFloat)
                && capFactor.equals(that.capFactor)
                && parent.equals(that.parent)
                && Objects.equals(pendingRemoval, that.pendingRemoval)
                && Objects.equals(pendingShares, that.pendingShares);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(instrument.key()) + shares.hashCode();
    }
}
