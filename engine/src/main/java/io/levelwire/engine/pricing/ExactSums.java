package io.levelwire.engine.pricing;

import java.math.BigInteger;

/**
 * Exact sums of up to 126 bits, each in two cells of an array: {@code low + high × 2^63}, where low is not negative. Its
 * free top bit catches the carry.
 *
 * <p>Integer addition is associative, so a sum of price × multiplier depends on the present prices and not on the ticks
 * that led to them.
 */
final class ExactSums {
    /** The cells that one sum takes. */
    static final int CELLS = 2;

    private static final int LOW_BITS = 63;

    private ExactSums() {}

    /** Adds a × b, where a is below 2^62. */
    static void addProduct(long[] cells, int at, long a, long b) {
        add(cells, at, low(a, b), high(a, b));
    }

    /** Returns the low part of such a product. */
    static long low(long a, long b) {
        return (2 * a * b) >>> 1;
    }

    /** Returns its high part. */
    static long high(long a, long b) {
        return Math.multiplyHigh(2 * a, b);
    }

    static void add(long[] cells, int at, long low, long high) {
        long highBefore = cells[at + 1];
        long lows = cells[at] + low;
        cells[at] = lows & Long.MAX_VALUE;
        cells[at + 1] = highBefore + high + (lows >>> LOW_BITS);
    }

    static void add(long[] cells, int at, BigInteger value) {
        add(
                cells,
                at,
                value.longValue() & Long.MAX_VALUE,
                value.shiftRight(LOW_BITS).longValueExact());
    }

    static void subtract(long[] cells, int at, long low, long high) {
        add(cells, at, -low & Long.MAX_VALUE, low == 0 ? -high : ~high);
    }

    /** Returns the total of two sums as a double. */
    static double total(long[] first, int firstAt, long[] second, int secondAt) {
        long highs = first[firstAt + 1] + second[secondAt + 1];
        long lows = first[firstAt] + second[secondAt];
        long high = highs + (lows >>> LOW_BITS);
        // The nearest multiple of 2^64, and the signed rest. Published levels depend on this very rounding.
        return (double) ((high + 1) >> 1) * 0x1p64 + (double) (lows + (highs << LOW_BITS));
    }

    /** Returns a sum exactly. This allocates. */
    static BigInteger value(long[] cells, int at) {
        return BigInteger.valueOf(cells[at + 1]).shiftLeft(LOW_BITS).add(BigInteger.valueOf(cells[at]));
    }
}
