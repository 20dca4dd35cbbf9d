package io.levelwire.gateway.venue.cme;

import io.levelwire.codecs.wire.Prices;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** Turns a price of the wire, with 9 decimals, into a tick's. What does not fit a tick's decimals is rounded half away from zero. */
final class PriceScale {
    /** Stands for a price that no tick can carry, on the wire and after. */
    static final long OUT_OF_RANGE = Long.MIN_VALUE + 2;

    private static final int MAX_DECIMALS = 18;

    private final long multiplier;
    private final long divisor;
    private final long largest;

    PriceScale(@Nullable BigDecimal displayFactor) {
        BigDecimal ratio = (displayFactor == null ? BigDecimal.ONE : displayFactor)
                .scaleByPowerOfTen(Prices.DECIMALS - 9)
                .stripTrailingZeros();
        int decimals = Math.max(0, Math.min(ratio.scale(), MAX_DECIMALS));
        BigInteger whole = ratio.setScale(decimals, RoundingMode.HALF_UP).unscaledValue();
        boolean isUsable = whole.signum() > 0 && whole.bitLength() < Long.SIZE;
        multiplier = whole.longValue();
        divisor = BigInteger.TEN.pow(decimals).longValueExact();
        largest = isUsable ? (Long.MAX_VALUE - divisor) / multiplier : -1;
    }

    /** Also takes {@link PriceLadder#EMPTY} and {@link Prices#NO_NEWS}. */
    long toTick(long price) {
        if (price > largest || price < -largest) {
            return price == PriceLadder.EMPTY ? Prices.WITHDRAWN : price == Prices.NO_NEWS ? price : OUT_OF_RANGE;
        }
        long product = price * multiplier;
        return (product + (product < 0 ? -(divisor >> 1) : divisor >> 1)) / divisor;
    }
}
