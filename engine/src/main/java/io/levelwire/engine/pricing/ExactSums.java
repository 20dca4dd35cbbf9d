package io.levelwire.engine.pricing;

import java.math.BigInteger;
import java.nio.LongBuffer;
import java.util.Arrays;

/**
 * Exact 128-bit sums of price × multiplier, each with the factor that turns it into index points.
 *
 * <p>Hot: one flat array, four cells to a slot. Integer addition is associative, so a sum depends on the present prices
 * and not on the ticks that led to them; the cycles are derived from it afresh on every change, and never accumulate.
 */
final class ExactSums {
    private static final int LOW = 0;
    private static final int HIGH = 1;
    private static final int FACTOR = 2;
    private static final int POINTS = 3;
    private static final int CELLS_PER_SLOT = 4;

    private long[] cells = new long[16 * CELLS_PER_SLOT];
    private int used;

    /** A copy from an earlier instant, for the {@link CycleSnapshot}. */
    private long[] kept = {};

    /** Copies into it as fast as the JVM can, without the engine having to touch {@code System}. */
    private LongBuffer copier = LongBuffer.wrap(kept);

    /** Opens an empty sum and returns its slot. */
    int open(double factor) {
        if (used == cells.length) {
            cells = Arrays.copyOf(cells, 2 * used);
        }
        int slot = used;
        used += CELLS_PER_SLOT;
        setFactor(slot, factor);
        return slot;
    }

    /** Moves every sum that holds an instrument, given as pairs of slot and multiplier, by its change of price. */
    void move(long[] fanOut, long change) {
        for (int i = 0; i < fanOut.length - 1; i += 2) {
            long multiplier = fanOut[i + 1];
            add((int) fanOut[i], Math.multiplyHigh(change, multiplier), change * multiplier);
        }
    }

    void add(int slot, long high, long low) {
        long[] at = cells;
        long before = at[slot + LOW];
        long newLow = before + low;
        long carry = ((before & low) | ((before | low) & ~newLow)) >>> 63;
        long newHigh = at[slot + HIGH] + high + carry;
        at[slot + LOW] = newLow;
        at[slot + HIGH] = newHigh;
        // Read as signed, a low half with its top bit set is 2^64 short; the high half makes that up.
        double sum = (newHigh + (newLow >>> 63)) * 0x1p64 + (double) newLow;
        at[slot + POINTS] = Double.doubleToRawLongBits(sum * Double.longBitsToDouble(at[slot + FACTOR]));
    }

    void subtract(int slot, long high, long low) {
        add(slot, low == 0 ? -high : ~high, -low);
    }

    void setFactor(int slot, double factor) {
        cells[slot + FACTOR] = Double.doubleToRawLongBits(factor);
        add(slot, 0, 0);
    }

    /** Makes room for the copy, once every sum is open. */
    void seal() {
        kept = new long[used];
        copier = LongBuffer.wrap(kept);
    }

    void keep() {
        copier.put(0, cells, 0, used);
    }

    /** Lets the copy stand in for the sums, or the sums for the copy again. */
    void swap() {
        long[] other = kept;
        kept = cells;
        cells = other;
    }

    double points(int slot) {
        return Double.longBitsToDouble(cells[slot + POINTS]);
    }

    /** Returns a sum exactly. This allocates. */
    BigInteger sum(int slot) {
        long low = cells[slot + LOW];
        return BigInteger.valueOf(cells[slot + HIGH] + (low >>> 63))
                .shiftLeft(64)
                .add(BigInteger.valueOf(low));
    }
}
