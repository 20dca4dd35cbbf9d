package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;

/**
 * All that the live levels of one {@link IntradayState} are read from.
 *
 * <p>Hot: two flat arrays. A tick changes the first only, so that one holds nothing else and stays in the cache.
 *
 * <pre>
 * sums     [ padding | a basket's subtotals | the next basket's | ... ]   Σ today's price × multiplier, exactly
 *
 * details  [ gap flag | rate 1.0, no flags | ... ]   and then, in the order in which they are built:
 *          a conversion         [ rate | flags ]
 *          a basket             [ its constituents' flags ]
 *          its carried prices   [ subtotals ]          Σ carried price × multiplier, of those without a price today
 *          a series on it       [ traded weight ]
 * </pre>
 */
final class LevelCells {
    /** The sums that the padding of a {@link FanOut} moves, and nobody reads. */
    static final int PADDING_SUMS = FanOut.GROUP_BASKETS - 1;

    static final int GAP_FLAG = 0;

    /** Stands for the conversion of a constituent that needs none. */
    static final int NO_CONVERSION = 1;

    static final int CONVERSION_CELLS = 2;

    /** Where a conversion's flags are, from its rate. */
    static final int CONVERSION_FLAGS = 1;

    final CellArray sums = new CellArray();
    final CellArray details = new CellArray();

    /** Whether the copies are of the latest cycle snapshot. */
    private boolean isKept;

    LevelCells() {
        sums.open(PADDING_SUMS * ExactSums.CELLS);
        details.open(1 + CONVERSION_CELLS);
        details.cells[NO_CONVERSION] = Double.doubleToRawLongBits(1);
    }

    /** Notes whether ticks are missing that may yet arrive. */
    void setGapOpen(boolean open) {
        details.cells[GAP_FLAG] = open ? Flags.GAP : 0;
    }

    void seal() {
        sums.seal();
        details.seal();
    }

    void keep() {
        isKept = true;
        sums.keep();
        details.keep();
    }

    void swap() {
        if (isKept) {
            sums.swap();
            details.swap();
        }
    }
}
