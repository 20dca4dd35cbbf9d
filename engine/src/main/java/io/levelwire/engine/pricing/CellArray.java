package io.levelwire.engine.pricing;

import java.nio.LongBuffer;
import java.util.Arrays;

/** A flat array that grows while a day is built, with a copy from an earlier instant for the {@link CycleSnapshot}. */
final class CellArray {
    long[] cells = new long[32];

    private int used;
    private long[] kept = {};

    /** Copies into it as fast as the JVM can, without the engine having to touch {@code System}. */
    private LongBuffer copier = LongBuffer.wrap(kept);

    /** Takes some cells, which are zero, and returns where they begin. */
    int open(int count) {
        if (used + count > cells.length) {
            cells = Arrays.copyOf(cells, 2 * (used + count));
        }
        used += count;
        return used - count;
    }

    int size() {
        return used;
    }

    /** Makes room for the copy, once every cell is open. */
    void seal() {
        cells = Arrays.copyOf(cells, used);
        kept = new long[used];
        copier = LongBuffer.wrap(kept);
    }

    void keep() {
        copier.put(0, cells, 0, used);
    }

    /** Lets the copy stand in for the cells, or the cells for the copy again. */
    void swap() {
        long[] other = kept;
        kept = cells;
        cells = other;
    }
}
