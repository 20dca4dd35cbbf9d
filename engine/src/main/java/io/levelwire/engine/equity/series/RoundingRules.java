package io.levelwire.engine.equity.series;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.refdata.ClosingPrice;
import java.math.BigDecimal;
import java.util.stream.IntStream;

/**
 * The decimal places to which an index rounds, half up; each may be {@link DecimalMath#UNROUNDED}.
 *
 * @param price input prices and midpoints, but not adjusted prices
 * @param fx the final conversion factor
 * @param divisor each new divisor
 */
public record RoundingRules(int price, int fx, int divisor, int freeFloat, int capFactor) {
    public static final RoundingRules NONE = new RoundingRules(-1, -1, -1, -1, -1);

    private static final int MAX_PLACES = 20;

    public RoundingRules {
        require(
                IntStream.of(price, fx, divisor, freeFloat, capFactor)
                        .allMatch(places -> places >= DecimalMath.UNROUNDED && places <= MAX_PLACES),
                "a number of decimal places must be from 0 to 20");
    }

    public ClosingPrice closeOf(ClosingPrice exact) {
        return exact.rounded(price);
    }

    public BigDecimal freeFloatOf(BigDecimal exact) {
        return aboveZero("a free float", exact, freeFloat);
    }

    public BigDecimal capFactorOf(BigDecimal exact) {
        return aboveZero("a cap factor", exact, capFactor);
    }

    public BigDecimal divisorOf(BigDecimal exact) {
        return aboveZero("the divisor", exact, divisor);
    }

    private static BigDecimal aboveZero(String what, BigDecimal exact, int places) {
        BigDecimal rounded = DecimalMath.round(exact, places);
        if (rounded.signum() <= 0) {
            throw new RefusalException(
                    RefusalReason.OUT_OF_RANGE,
                    what + " would be zero" + (exact.signum() > 0 ? " at " + places + " decimals" : ""));
        }
        return rounded;
    }
}
