package io.levelwire.engine.decimal;

import java.math.BigInteger;

/** Arithmetic on limbs: the parts of 17 digits each, from 0 to 10^17 − 1, that a {@link MutableDecimal} is made of. */
final class DecimalLimbs {
    static final int DIGITS = 17;
    static final long BASE = 100_000_000_000_000_000L;

    private static final long[] POWERS = new long[DIGITS + 1];

    /** 2^64 / 10^n, rounded down. Multiplying by it is several times faster than dividing. */
    private static final long[] RECIPROCALS = new long[DIGITS + 1];

    /** 2^119 / 10^17, rounded down. */
    private static final long BASE_RECIPROCAL = reciprocal(119, BASE);

    static {
        POWERS[0] = 1;
        for (int n = 1; n <= DIGITS; n++) {
            POWERS[n] = POWERS[n - 1] * 10;
            RECIPROCALS[n] = reciprocal(Long.SIZE, POWERS[n]);
        }
    }

    private DecimalLimbs() {}

    /** Returns 10^n, for n up to 17. */
    static long power(int n) {
        return POWERS[n];
    }

    /** Returns how many digits a limb has; 0 has none. */
    static int digits(long limb) {
        // 1233 / 4096 is just below log10(2).
        int atLeast = ((Long.SIZE - Long.numberOfLeadingZeros(limb)) * 1233) >>> 12;
        return limb >= POWERS[atLeast] ? atLeast + 1 : atLeast;
    }

    /** Returns a limb without its last n digits. */
    static long drop(long limb, int n) {
        if (n == 0) {
            return limb;
        }
        long orOneLess = Math.multiplyHigh(limb, RECIPROCALS[n]);
        return orOneLess + reaches(limb - orOneLess * POWERS[n], POWERS[n]);
    }

    /** Returns the upper limb of a product below 2^113. The lower is a × b − that × {@link #BASE}, in wrapping arithmetic. */
    static long upper(long a, long b) {
        long topBits = Math.multiplyHigh(a, b) << 14 | (a * b) >>> 50;
        long orOneLess = Math.multiplyHigh(topBits, BASE_RECIPROCAL) >>> 5;
        return orOneLess + reaches(a * b - orOneLess * BASE, BASE);
    }

    /** Returns 1 if a value is at least a bound, else 0. It has no branch, because digits cannot be predicted. */
    static long reaches(long value, long bound) {
        return (bound - 1 - value) >>> 63;
    }

    private static long reciprocal(int bits, long divisor) {
        return BigInteger.ONE
                .shiftLeft(bits)
                .divide(BigInteger.valueOf(divisor))
                .longValueExact();
    }
}
