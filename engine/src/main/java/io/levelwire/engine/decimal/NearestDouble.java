package io.levelwire.engine.decimal;

import java.math.BigDecimal;
import java.math.BigInteger;

/** Finds the double nearest to a decimal without going through its text, wherever 63 bits of each factor decide it. */
final class NearestDouble {
    private static final int SCALES = 80;
    private static final int KEPT_BITS = Long.SIZE - 1;
    private static final int DOUBLE_BITS = 53;

    /** 10^−scale is at least MANTISSAS[scale] × 2^EXPONENTS[scale], and less than with a mantissa that is 1 more. */
    private static final long[] MANTISSAS = new long[SCALES];

    private static final int[] EXPONENTS = new int[SCALES];

    static {
        BigInteger power = BigInteger.TEN;
        for (int scale = 1; scale < SCALES; scale++, power = power.multiply(BigInteger.TEN)) {
            EXPONENTS[scale] = 1 - KEPT_BITS - power.bitLength();
            MANTISSAS[scale] =
                    BigInteger.ONE.shiftLeft(-EXPONENTS[scale]).divide(power).longValueExact();
        }
    }

    private NearestDouble() {}

    static double of(BigDecimal value) {
        BigInteger unscaled = value.unscaledValue();
        int scale = value.scale();
        if (value.signum() > 0 && scale > 0 && scale < SCALES && unscaled.bitLength() <= 2 * Long.SIZE) {
            int cut = unscaled.bitLength() - KEPT_BITS;
            // Three truncations leave this less than 2 below the truth.
            long product = Math.multiplyHigh(unscaled.shiftRight(cut).longValue(), MANTISSAS[scale]);
            int spare = Long.SIZE - Long.numberOfLeadingZeros(product) - DOUBLE_BITS;
            long pastHalf = (product & ((1L << spare) - 1)) - (1L << (spare - 1));
            if (Math.abs(pastHalf) > 2) {
                return Math.scalb((double) product, cut + EXPONENTS[scale] + Long.SIZE);
            }
        }
        return Double.parseDouble(value.toString());
    }
}
