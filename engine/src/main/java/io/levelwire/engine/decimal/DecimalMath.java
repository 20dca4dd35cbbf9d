package io.levelwire.engine.decimal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.Function;

/** Arithmetic to 34 digits, in which every close and divisor is calculated. */
public final class DecimalMath {
    /** Stands for "do not round" where a number of decimal places is expected. */
    public static final int UNROUNDED = -1;

    /**
     * A result that is exactly 1000 on paper can come out as 999.99…9 after a division. Dropping the last digits first
     * keeps such noise from deciding a rounding.
     */
    private static final MathContext TRUSTED_DIGITS = new MathContext(28, RoundingMode.HALF_EVEN);

    private static final int PRECISION = MathContext.DECIMAL128.getPrecision();

    private DecimalMath() {}

    /** Returns a + b. */
    public static BigDecimal plus(BigDecimal a, BigDecimal b) {
        return addsNothing(b, a) ? a : addsNothing(a, b) ? b : a.add(b, MathContext.DECIMAL128);
    }

    /** Returns a − b. */
    public static BigDecimal minus(BigDecimal a, BigDecimal b) {
        return addsNothing(b, a) ? a : a.subtract(b, MathContext.DECIMAL128);
    }

    /** Returns a × b. */
    public static BigDecimal times(BigDecimal a, BigDecimal b) {
        if (isUnchangedBy(a, b)) {
            return a;
        }
        // BigDecimal is quick only where it need not round.
        return a.precision() + b.precision() > PRECISION && a.signum() > 0 && b.signum() > 0
                ? new MutableDecimal().setProduct(a, b).toBigDecimal()
                : a.multiply(b, MathContext.DECIMAL128);
    }

    /** Returns a / b. */
    public static BigDecimal over(BigDecimal a, BigDecimal b) {
        if (isUnchangedBy(a, b)) {
            return a;
        }
        return isPositive34(a) && isPositive34(b)
                ? new MutableDecimal()
                        .set(a)
                        .divide(new MutableDecimal().set(b))
                        .toBigDecimal()
                : a.divide(b, MathContext.DECIMAL128);
    }

    /** Returns a / b. */
    public static BigDecimal over(long a, long b) {
        return over(BigDecimal.valueOf(a), BigDecimal.valueOf(b));
    }

    /** Returns the sum of a term over all items. */
    public static <T> BigDecimal sum(Iterable<T> items, Function<T, BigDecimal> term) {
        BigDecimal sum = BigDecimal.ZERO;
        for (T item : items) {
            sum = plus(sum, term.apply(item));
        }
        return sum;
    }

    /** Returns x^(numerator / denominator) for an x above zero, by Newton's method from a double's 16 digits. */
    public static BigDecimal power(BigDecimal x, int numerator, int denominator) {
        MathContext wide = new MathContext(50, RoundingMode.HALF_EVEN);
        BigDecimal root = new BigDecimal(StrictMath.pow(toDouble(x), 1.0 / denominator));
        for (int i = 0; i < 2; i++) {
            BigDecimal quotient = x.divide(root.pow(denominator - 1, wide), wide);
            root = root.add(quotient.subtract(root).divide(BigDecimal.valueOf(denominator), wide), wide);
        }
        return root.pow(numerator, wide).round(MathContext.DECIMAL128);
    }

    /** Returns the natural logarithm of an x above zero, to 16 digits: enough for an estimate of volatility. */
    public static BigDecimal log(BigDecimal x) {
        return new BigDecimal(
                StrictMath.log1p(Math.max(toDouble(minus(x, BigDecimal.ONE)), Math.nextUp(-1.0))),
                MathContext.DECIMAL128);
    }

    /** Rounds half up to a number of places, or not at all for {@link #UNROUNDED}. */
    public static BigDecimal round(BigDecimal value, int places) {
        return places == UNROUNDED || value.scale() <= places ? value : round(value, places, RoundingMode.HALF_UP);
    }

    /** Rounds to exactly this number of places. */
    public static BigDecimal round(BigDecimal value, int places, RoundingMode mode) {
        return value.round(TRUSTED_DIGITS).setScale(places, mode);
    }

    /** Tells whether two results differ only by rounding error in their last digits. */
    public static boolean same(BigDecimal a, BigDecimal b) {
        return minus(a, b).abs().compareTo(a.abs().scaleByPowerOfTen(-TRUSTED_DIGITS.getPrecision())) <= 0;
    }

    /** Tells whether adding a change to a value gives one that is not the {@link #same}. */
    public static boolean moves(BigDecimal value, BigDecimal change) {
        if (change.signum() == 0) {
            return false;
        }
        int digitsBelow = (value.precision() - value.scale()) - (change.precision() - change.scale());
        return digitsBelow < TRUSTED_DIGITS.getPrecision() - 2 || !same(value, plus(value, change));
    }

    /** Returns the nearest double, by operations that give the same bits on every JDK. */
    public static double toDouble(BigDecimal value) {
        return NearestDouble.of(value);
    }

    /** Most factors are 1, and returning the very same number lets all that hold it share it. */
    @SuppressWarnings("BigDecimalEquals") // A factor of 1.0 would change the scale.
    private static boolean isUnchangedBy(BigDecimal value, BigDecimal factor) {
        return factor.equals(BigDecimal.ONE) && value.precision() <= PRECISION;
    }

    private static boolean isPositive34(BigDecimal value) {
        return value.signum() > 0 && value.precision() <= PRECISION;
    }

    private static boolean addsNothing(BigDecimal term, BigDecimal to) {
        return term.signum() == 0 && term.scale() <= to.scale() && to.precision() <= PRECISION;
    }
}
