package io.levelwire.engine.decimal;

import static io.levelwire.engine.decimal.DecimalLimbs.BASE;
import static io.levelwire.engine.decimal.DecimalLimbs.DIGITS;
import static io.levelwire.engine.decimal.DecimalLimbs.digits;
import static io.levelwire.engine.decimal.DecimalLimbs.drop;
import static io.levelwire.engine.decimal.DecimalLimbs.power;
import static io.levelwire.engine.decimal.DecimalLimbs.reaches;
import static io.levelwire.engine.decimal.DecimalLimbs.upper;

import io.levelwire.codecs.sbe.DecimalEncoder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/**
 * A number of up to 34 digits that is not negative, for the work that a close does on every constituent. Each operation
 * gives what {@link BigDecimal} gives under {@link MathContext#DECIMAL128}, scale included, but makes no garbage.
 *
 * <pre>
 * value = (high × 10^17 + low) / 10^scale
 * </pre>
 */
public final class MutableDecimal {
    private static final int PRECISION = 2 * DIGITS;

    private long high;
    private long low;
    private int scale;

    /** Takes a value, rounded to 34 digits if it has more. */
    public MutableDecimal set(BigDecimal value) {
        if (value.signum() < 0) {
            throw new IllegalArgumentException(value + " is negative");
        }
        if (value.precision() <= DIGITS) {
            return set(0, value.scaleByPowerOfTen(value.scale()).longValue(), value.scale());
        }
        if (value.precision() > PRECISION) {
            return set(value.round(MathContext.DECIMAL128));
        }
        // A double comes within 30 of the upper limb, so the lowest 64 bits tell the rest.
        BigInteger unscaled = value.unscaledValue();
        long estimate = (long) (unscaled.doubleValue() / BASE);
        long rest = unscaled.longValue() - estimate * BASE;
        return set(estimate + Math.floorDiv(rest, BASE), Math.floorMod(rest, BASE), value.scale());
    }

    public MutableDecimal set(MutableDecimal value) {
        return set(value.high, value.low, value.scale);
    }

    /** Becomes a × b. */
    public MutableDecimal setProduct(BigDecimal a, BigDecimal b) {
        return a.precision() > PRECISION ? set(a.multiply(b, MathContext.DECIMAL128)) : set(a).multiply(b);
    }

    public MutableDecimal multiply(BigDecimal factor) {
        if (factor.precision() > PRECISION) {
            return set(toBigDecimal().multiply(factor, MathContext.DECIMAL128));
        }
        long ownHigh = high;
        long ownLow = low;
        int ownScale = scale;
        return set(factor).multiply(ownHigh, ownLow, ownScale);
    }

    public MutableDecimal add(MutableDecimal term) {
        int finer = term.scale - scale;
        if (finer > 0 && finer <= DIGITS && high >= BASE / 10 && high + term.high < BASE - 1) {
            // The usual step of a long sum: this has 34 digits and keeps its scale, so only the term is cut.
            long termHigh = drop(term.high, finer);
            long termLow = drop(term.low, finer);
            long sum = low + (term.high - termHigh * power(finer)) * power(DIGITS - finer) + termLow;
            sum += roundsUp(sum, 2 * (term.low - termLow * power(finer)), power(finer));
            long carry = reaches(sum, BASE);
            return set(high + termHigh + carry, sum - carry * BASE, scale);
        }
        if (finer <= 0 && finer >= -DIGITS && term.high < power(DIGITS + finer)) {
            // The other usual step: the term has no more places than this, and padded with zeros it still fits.
            long moved = drop(term.low, DIGITS + finer);
            long sum = low + (term.low - moved * power(DIGITS + finer)) * power(-finer);
            long carry = reaches(sum, BASE);
            long upperSum = high + term.high * power(-finer) + moved + carry;
            if (upperSum < BASE) {
                return set(upperSum, sum - carry * BASE, scale);
            }
        }
        if (Math.abs(finer) > PRECISION) {
            return set(toBigDecimal().add(term.toBigDecimal(), MathContext.DECIMAL128));
        }
        return finer > 0 ? setSum(this, term) : setSum(term, this);
    }

    /** Divides by another number, which must not be zero. */
    public MutableDecimal divide(MutableDecimal divisor) {
        if (divisor.isZero()) {
            throw new ArithmeticException("division by zero");
        }
        int preferredScale = scale - divisor.scale;
        if (isZero()) {
            return set(0, 0, preferredScale);
        }
        long ownHigh = high;
        long ownLow = low;
        int divisorPadding = set(divisor).pad();
        long byHigh = high;
        long byLow = low;
        int padding = set(ownHigh, ownLow, 0).pad();
        int firstDigits = isBelow(byHigh, byLow) ? DIGITS : DIGITS - 1;
        long upperLimb = nextQuotientLimb(firstDigits, byHigh, byLow);
        long lowerLimb = nextQuotientLimb(DIGITS, byHigh, byLow);
        boolean exact = isZero();
        int pastHalf = Long.signum(
                Math.abs(2 * high - byHigh) > 2 ? 2 * high - byHigh : (2 * high - byHigh) * BASE + 2 * low - byLow);
        setRounded(
                upperLimb,
                lowerLimb + roundsUp(lowerLimb, pastHalf, 0),
                preferredScale + padding - divisorPadding + firstDigits + DIGITS);
        if (exact) {
            stripZeros(preferredScale);
        }
        return this;
    }

    public boolean isZero() {
        return (high | low) == 0;
    }

    public BigDecimal toBigDecimal() {
        if (high < 10) {
            return BigDecimal.valueOf(lowBits(), scale);
        }
        byte[] bits = new byte[2 * Long.BYTES];
        long highBits = highBits();
        long lowBits = lowBits();
        for (int i = 1; i <= Long.BYTES; i++, highBits >>>= Byte.SIZE, lowBits >>>= Byte.SIZE) {
            bits[Long.BYTES - i] = (byte) highBits;
            bits[bits.length - i] = (byte) lowBits;
        }
        return new BigDecimal(new BigInteger(1, bits), scale);
    }

    /** Writes it as {@code Decimals.put} would. */
    public void encode(DecimalEncoder to) {
        if (Math.abs(scale) > Short.MAX_VALUE) {
            throw new ArithmeticException("the exponent of " + toBigDecimal() + " does not fit the wire");
        }
        to.low(lowBits()).high(highBits()).exponent((short) -scale);
    }

    private long lowBits() {
        return high * BASE + low;
    }

    private long highBits() {
        return Math.multiplyHigh(high, BASE) + (Long.compareUnsigned(lowBits(), low) < 0 ? 1 : 0);
    }

    private boolean isBelow(long otherHigh, long otherLow) {
        return high < otherHigh || (high == otherHigh && low < otherLow);
    }

    private MutableDecimal set(long newHigh, long newLow, int newScale) {
        high = newHigh;
        low = newLow;
        scale = newScale;
        return this;
    }

    private MutableDecimal multiply(long byHigh, long byLow, int byScale) {
        long lowLow = upper(low, byLow);
        long lowHigh = upper(low, byHigh);
        long highLow = upper(high, byLow);
        long highHigh = upper(high, byHigh);
        long first = lowLow + (low * byHigh - lowHigh * BASE) + (high * byLow - highLow * BASE);
        long second = lowHigh + highLow + (high * byHigh - highHigh * BASE) + first / BASE;
        return round(
                highHigh + second / BASE, second % BASE, first % BASE, low * byLow - lowLow * BASE, scale + byScale);
    }

    /** Becomes the sum of two numbers, of which the second has up to 34 more decimal places. */
    private MutableDecimal setSum(MutableDecimal coarse, MutableDecimal fine) {
        int places = fine.scale - coarse.scale;
        int shift = places > DIGITS ? places - DIGITS : places;
        long top = drop(coarse.high, DIGITS - shift);
        long moved = drop(coarse.low, DIGITS - shift);
        long middle = (coarse.high - top * power(DIGITS - shift)) * power(shift) + moved;
        long bottom = (coarse.low - moved * power(DIGITS - shift)) * power(shift);
        return places > DIGITS
                ? carry(top, middle, bottom + fine.high, fine.low, fine.scale)
                : carry(0, top, middle + fine.high, bottom + fine.low, fine.scale);
    }

    /** Becomes a number of four limbs, each of which may be up to twice too large. */
    private MutableDecimal carry(long third, long second, long first, long last, int exactScale) {
        long fromLast = reaches(last, BASE);
        long fromFirst = reaches(first + fromLast, BASE);
        long fromSecond = reaches(second + fromFirst, BASE);
        return round(
                third + fromSecond,
                second + fromFirst - fromSecond * BASE,
                first + fromLast - fromFirst * BASE,
                last - fromLast * BASE,
                exactScale);
    }

    /** Becomes the first 34 digits of a number of four limbs. */
    private MutableDecimal round(long third, long second, long first, long last, int exactScale) {
        if (third != 0) {
            return round(third, second, first, last != 0, exactScale - DIGITS);
        }
        return second == 0 ? set(first, last, exactScale) : round(second, first, last, false, exactScale);
    }

    /** The same of three limbs, after which there may have been further digits that are not all zero. */
    private MutableDecimal round(long top, long middle, long bottom, boolean hadMore, int exactScale) {
        int excess = digits(top);
        long ofMiddle = drop(middle, excess);
        long ofBottom = drop(bottom, excess);
        long kept = (middle - ofMiddle * power(excess)) * power(DIGITS - excess) + ofBottom;
        long twiceRest = 2 * (bottom - ofBottom * power(excess)) + (hadMore ? 1 : 0);
        return setRounded(
                top * power(DIGITS - excess) + ofMiddle,
                kept + roundsUp(kept, twiceRest, power(excess)),
                exactScale - excess);
    }

    /** Returns 1 if what was cut off is above half a unit, or is half and the digit before it is odd; else 0. */
    private static long roundsUp(long kept, long twiceRest, long unit) {
        return reaches(twiceRest + (kept & 1), unit + 1);
    }

    /** Takes 34 digits whose lower limb may have been rounded up to 10^17. */
    private MutableDecimal setRounded(long newHigh, long newLow, int newScale) {
        if (newLow < BASE) {
            return set(newHigh, newLow, newScale);
        }
        return newHigh + 1 < BASE ? set(newHigh + 1, 0, newScale) : set(BASE / 10, 0, newScale - 1);
    }

    /** Appends zeros up to 34 digits, leaving the scale alone, and returns how many. */
    private int pad() {
        int limbPadding = high == 0 ? DIGITS : 0;
        if (high == 0) {
            set(low, 0, scale);
        }
        int shift = DIGITS - digits(high);
        long moved = drop(low, DIGITS - shift);
        set(high * power(shift) + moved, (low - moved * power(DIGITS - shift)) * power(shift), scale);
        return limbPadding + shift;
    }

    /** A step of long division, with this as the remainder: brings down some zeros, and returns the next digits. */
    private long nextQuotientLimb(int zeros, long byHigh, long byLow) {
        long shift = power(zeros);
        // Eight roundings leave this within 90 of the truth, so the new remainder's limbs fit although the products
        // wrap.
        long quotient = (long)
                (((double) high * BASE + (double) low) / ((double) byHigh * BASE + (double) byLow) * (double) shift);
        long carried = upper(low, shift) - upper(quotient, byLow);
        long restHigh = high * shift - quotient * byHigh + carried;
        long correction = (long) ((double) restHigh / (double) byHigh);
        long restLow = low * shift - quotient * byLow - carried * BASE - correction * byLow;
        set(restHigh - correction * byHigh + Math.floorDiv(restLow, BASE), Math.floorMod(restLow, BASE), 0);
        for (quotient += correction; high < 0; quotient--) {
            long carry = reaches(low + byLow, BASE);
            set(high + byHigh + carry, low + byLow - carry * BASE, 0);
        }
        for (; !isBelow(byHigh, byLow); quotient++) {
            long borrow = reaches(byLow, low + 1);
            set(high - byHigh - borrow, low - byLow + borrow * BASE, 0);
        }
        return quotient;
    }

    private void stripZeros(int downToScale) {
        if (low == 0 && scale - DIGITS >= downToScale) {
            set(0, high, scale - DIGITS);
        }
        while (scale > downToScale && low % 10 == 0) {
            set(high / 10, high % 10 * (BASE / 10) + low / 10, scale - 1);
        }
    }
}
