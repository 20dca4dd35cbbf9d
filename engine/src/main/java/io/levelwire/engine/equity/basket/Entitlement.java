package io.levelwire.engine.equity.basket;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import java.math.BigDecimal;

/**
 * What the holder of one share gets on an ex-date. The price becomes (p × (1 − partOfPrice) − cash) / (1 + shares).
 *
 * @param cash received, or paid in if negative
 * @param partOfPrice further cash, as a part of the price
 * @param shares received, or given up if negative
 */
public record Entitlement(BigDecimal cash, BigDecimal partOfPrice, BigDecimal shares) {
    public static final Entitlement NOTHING = ofCash(BigDecimal.ZERO);

    public static Entitlement ofCash(BigDecimal cash) {
        return new Entitlement(cash, BigDecimal.ZERO, BigDecimal.ZERO);
    }

    /** Shares for which the holder pays a price each. */
    public static Entitlement ofShares(BigDecimal shares, BigDecimal price) {
        return new Entitlement(times(shares, price).negate(), BigDecimal.ZERO, shares);
    }

    /** Returns both entitlements, each on the share that was held before either. */
    public Entitlement and(Entitlement other) {
        return new Entitlement(
                plus(cash, other.cash), plus(partOfPrice, other.partOfPrice), plus(shares, other.shares));
    }

    /** Returns how many shares one becomes. */
    public BigDecimal shareFactor() {
        return plus(BigDecimal.ONE, shares);
    }

    public BigDecimal exPrice(BigDecimal price) {
        return over(minus(minus(price, times(price, partOfPrice)), cash), shareFactor());
    }
}
