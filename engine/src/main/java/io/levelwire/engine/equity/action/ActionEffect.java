package io.levelwire.engine.equity.action;

import io.levelwire.engine.equity.series.EquityDefinition;
import java.math.BigDecimal;

/**
 * What one type of corporate action does. Each type is one class, which {@link CorporateAction#effect} chooses.
 *
 * <p>The methods that apply it throw a {@code RefusalException}, having changed nothing, if its terms cannot be right.
 */
public interface ActionEffect {
    /** Applies it to an index, after the last close before its ex-date. */
    void apply(ActionContext action, OvernightAdjustment overnight);

    /** Applies only what it does to numbers of shares, to bring a composition of an earlier date up to date. */
    default void applyToShares(ActionContext action) {}

    /** Applies what it does to the price, to bring the close of a share that joins an index up to date. */
    default void applyToPrice(ActionContext action) {}

    /** Tells whether it applies to an index that the company has left. */
    default boolean appliesAfterRemoval() {
        return false;
    }

    /** Tells whether it changes nothing but its own holding, as {@link #applyToPrice} does, and alike in every index currency. */
    default boolean isDistribution() {
        return false;
    }

    /** Tells whether the company leaves the index. */
    default boolean removesConstituent() {
        return false;
    }

    /** Tells whether the other company joins at its own closing price, for which the close must then wait. */
    default boolean needsCloseOfOther() {
        return false;
    }

    /** Tells whether an index uses its amount or price as money, and so needs a fixing if that is in another currency. */
    default boolean takesCash(EquityDefinition index) {
        return false;
    }

    /** Tells whether {@link #applyToShares} depends on the close before the ex-date, however long ago that is. */
    default boolean needsPriceHistory() {
        return false;
    }

    /** Returns how many shares one becomes free of charge: 1, except for a split or a stock dividend. */
    default BigDecimal sharesPerShare() {
        return BigDecimal.ONE;
    }
}
