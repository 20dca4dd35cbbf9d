package io.levelwire.engine.pricing;

import java.math.BigDecimal;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How much a basket holds of each instrument. Series whose positions are equal share their sums. Keep one for as long as
 * it holds, because its multipliers are worked out only once.
 */
public final class BasketPositions {
    final long[] keys;
    final BigDecimal[] quantities;
    final int[] currencies;

    private final int hash;
    private @Nullable BasketMultipliers multipliers;

    /**
     * Takes over three arrays with an element for each constituent, which must not change afterwards.
     *
     * @param quantities what one unit of each price adds to the basket's value, above zero
     * @param currencies numbers the constituents' currencies from 0
     */
    public BasketPositions(long[] keys, BigDecimal[] quantities, int[] currencies) {
        this.keys = keys;
        this.quantities = quantities;
        this.currencies = currencies;
        hash = 31 * (31 * Arrays.hashCode(keys) + Arrays.hashCode(quantities)) + Arrays.hashCode(currencies);
    }

    BasketMultipliers multipliers() {
        if (multipliers == null) {
            multipliers = new BasketMultipliers(quantities, currencies);
        }
        return multipliers;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BasketPositions that
                && hash == that.hash
                && Arrays.equals(keys, that.keys)
                && Arrays.equals(quantities, that.quantities)
                && Arrays.equals(currencies, that.currencies);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
