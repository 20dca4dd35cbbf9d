package io.levelwire.engine.pricing;

import java.math.BigInteger;

/**
 * Exact 128-bit sums, each in two cells of an array: the low half, then the high half.
 *
 * <p>Integer addition is associative, so a sum of price × multiplier depends on the present prices and not on the ticks
 * that led to them.
 */
final class ExactSums {
    /** The cells that one sum takes. */
    static final int CELLS = 2;

    private ExactSums() {}

    static void addProduct(long[] cells, int at, long a, long b) {
        add(cells, at, a * b, Math.multiplyHigh(a, b));
    }

    static void add(long[] cells, int at, long low, long high) {
        long highBefore = cells[at + 1];
        long lowBefore = cells[at];
        cells[at] = lowBefore + low;
        cells[at + 1] = highBefore + high + carry(lowBefore, low);
    }

    static void subtract(long[] cells, int at, long low, long high) {
        add(cells, at, -low, low == 0 ? -high : ~high);
    }

    /** Returns the total of two sums as a double. */
    static double total(long[] first, int firstAt, long[] second, int secondAt) {
        long high = first[firstAt + 1] + second[secondAt + 1] + carry(first[firstAt], second[secondAt]);
        long low = first[firstAt] + second[secondAt];
        // Read as signed, a low half with its top bit set is 2^64 short; the high half makes that up.
        return (high + (low >>> 63)) * 0x1p64 + (double) low;
    }

    /** Returns a sum exactly. This allocates. */
    static BigInteger value(long[] cells, int at) {
        return BigInteger.valueOf(cells[at + 1] + (cells[at] >>> 63))
                .shiftLeft(64)
                .add(BigInteger.valueOf(cells[at]));
    }

    private static long carry(long a, long b) {
        return ((a & b) | ((a | b) & ~(a + b))) >>> 63;
    }
}
