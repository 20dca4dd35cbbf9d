package io.levelwire.engine.pricing;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Spreads a change of price over the sums of the baskets that hold the instrument.
 *
 * <p>Hot: one flat array for all prices of an {@link IntradayState}. Each price has a run of entries, padded to a
 * multiple of four so that the processor can predict where the loop ends.
 *
 * <pre>
 * entries  [ a price's run: entry | entry | entry | padding ][ the next price's run ] ...
 * entry    [ place in its basket : 32 bits, cell of its sum : 32 bits | multiplier ]
 * </pre>
 */
final class FanOut {
    /** How many entries the loop takes at a time. */
    static final int STRIDE = 4;

    /** That of no intraday state. */
    static final FanOut EMPTY = new FanOut(new CellArray());

    private static final int ENTRY = 2;
    private static final int LONGS_PER_CACHE_LINE = 8;

    private final CellArray sums;
    private long[] entries = {};

    /** The basket that each sum belongs to; null for the padding. */
    private @Nullable SharedBasket[] baskets = {};

    FanOut(CellArray sums) {
        this.sums = sums;
    }

    /** Gives each price its run, once every basket has been added. */
    void layOut(List<ConstituentPrice> prices, List<SharedBasket> allBaskets) {
        int length = 0;
        for (ConstituentPrice price : prices) {
            price.runStart = length;
            price.runEnd = length;
            length = Math.addExact(length, (price.basketCount + STRIDE - 1) / STRIDE * STRIDE * ENTRY);
        }
        entries = new long[length];
        baskets = new SharedBasket[sums.size() / ExactSums.CELLS];
        allBaskets.forEach(basket -> basket.enter(this));
        for (ConstituentPrice price : prices) {
            // Different sums, so that one addition does not wait for another.
            for (int sum = 0; price.runEnd % (STRIDE * ENTRY) != 0; sum += ExactSums.CELLS) {
                entries[price.runEnd] = sum;
                price.runEnd += ENTRY;
            }
        }
    }

    /** Appends a basket to a price's run. */
    void add(ConstituentPrice price, SharedBasket basket, int place, int sum, long multiplier) {
        baskets[sum / ExactSums.CELLS] = basket;
        entries[price.runEnd] = (long) place << Integer.SIZE | sum;
        entries[price.runEnd + 1] = multiplier;
        price.runEnd += ENTRY;
    }

    /** Moves every sum of a run by a change of price. */
    void move(int start, int end, long change) {
        long[] run = entries;
        long[] cells = sums.cells;
        for (int at = start; at != end; at += STRIDE * ENTRY) {
            ExactSums.addProduct(cells, (int) run[at], change, run[at + 1]);
            ExactSums.addProduct(cells, (int) run[at + 2], change, run[at + 3]);
            ExactSums.addProduct(cells, (int) run[at + 4], change, run[at + 5]);
            ExactSums.addProduct(cells, (int) run[at + 6], change, run[at + 7]);
        }
    }

    /** Reads the first cache lines of a run, and its last. The result means nothing. */
    long touch(int start, int end) {
        int last = end - 1;
        return entries[start]
                + entries[Math.min(start + LONGS_PER_CACHE_LINE, last)]
                + entries[Math.min(start + 2 * LONGS_PER_CACHE_LINE, last)]
                + entries[last];
    }

    /** Puts the carried prices of a run's instrument into its baskets, or takes them out. */
    void setCarried(int start, int end, boolean carried) {
        for (int at = start; at < end; at += ENTRY) {
            SharedBasket basket = baskets[(int) entries[at] / ExactSums.CELLS];
            if (basket != null) {
                basket.setCarried(place(at), (int) entries[at], carried);
            }
        }
    }

    /** Tells the baskets of a run that its price's flags have changed. */
    void onFlagChange(int start, int end, int before, int after) {
        for (int at = start; at < end; at += ENTRY) {
            SharedBasket basket = baskets[(int) entries[at] / ExactSums.CELLS];
            if (basket != null) {
                basket.onFlagChange(place(at), before, after);
            }
        }
    }

    private int place(int at) {
        return (int) (entries[at] >>> Integer.SIZE);
    }
}
