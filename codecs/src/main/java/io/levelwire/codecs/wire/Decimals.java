package io.levelwire.codecs.wire;

import io.levelwire.codecs.sbe.DecimalDecoder;
import io.levelwire.codecs.sbe.DecimalEncoder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/** Converts the schema's {@code Decimal} to and from {@link BigDecimal}. This allocates; ticks do not use it. */
public final class Decimals {
    private static final short NULL_EXPONENT = Short.MIN_VALUE;
    private static final int LONG_DIGITS = 18;
    private static final BigInteger LOW_BITS = BigInteger.ONE.shiftLeft(64).subtract(BigInteger.ONE);

    private Decimals() {}

    /** Writes a value, rounded to 34 digits if it has more, or null. */
    public static void put(DecimalEncoder to, @Nullable BigDecimal value) {
        if (value == null) {
            to.low(0).high(0).exponent(NULL_EXPONENT);
            return;
        }
        BigDecimal rounded = value.round(MathContext.DECIMAL128);
        if (Math.abs((long) rounded.scale()) > Short.MAX_VALUE) {
            throw new ArithmeticException("the exponent of " + rounded + " does not fit the wire");
        }
        if (rounded.precision() <= LONG_DIGITS) {
            // Unlike unscaledValue, this makes no BigInteger.
            long digits = rounded.scaleByPowerOfTen(rounded.scale()).longValue();
            to.low(digits).high(digits >> 63).exponent((short) -rounded.scale());
            return;
        }
        BigInteger mantissa = rounded.unscaledValue();
        to.low(mantissa.longValue()).high(mantissa.shiftRight(64).longValue()).exponent((short) -rounded.scale());
    }

    /** Reads a value, or null. */
    public static @Nullable BigDecimal get(DecimalDecoder from) {
        if (from.exponent() == NULL_EXPONENT) {
            return null;
        }
        long low = from.low();
        if (from.high() == low >> 63) {
            return BigDecimal.valueOf(low, -from.exponent());
        }
        BigInteger high = BigInteger.valueOf(from.high()).shiftLeft(64);
        return new BigDecimal(high.or(BigInteger.valueOf(low).and(LOW_BITS)), -from.exponent());
    }
}
