package io.levelwire.engine.pricing;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a tick reads and writes, for all prices of an {@link IntradayState}: each price's state, the sums that it moves,
 * and who must be told.
 *
 * <p>Hot: one flat array, with a run of cells for each price, so that a trade misses the cache in one place. Baskets
 * come in groups of four, the last padded with sums that nobody reads, so that the loop's end is predictable.
 *
 * <pre>
 * run        [ state | group | group | ... | listeners ]
 * book       [ quote's input | the rule's price | flags | ask | bid ]        just before the run of a QuotedPrice
 * state      [ price in the sums | last trade | previous trade | trade's input | time of update ]
 * group      [ sum 0, sum 1 | sum 2, sum 3 | multiplier 0 | multiplier 1 | multiplier 2 | multiplier 3 ]
 * listeners  [ count, row | row, row | ... ]        their rows of the SeriesTable, if the price has any
 * </pre>
 */
final class FanOut {
    static final int PRICE = 0;
    static final int LAST_TRADE = 1;
    static final int PREVIOUS_TRADE = 2;
    static final int TRADE_INPUT = 3;
    static final int UPDATED_NS = 4;

    static final int BID = -1;
    static final int ASK = -2;
    static final int BOOK_FLAGS = -3;
    static final int RULED = -4;
    static final int QUOTE_INPUT = -5;
    static final int GROUP_BASKETS = 4;

    private static final int BOOK = 5;
    private static final int STATE = 5;
    private static final int FIRST_MULTIPLIER = 2;
    private static final int GROUP = FIRST_MULTIPLIER + GROUP_BASKETS;
    static final int CELLS_PER_CACHE_LINE = 8;

    long[] cells = {};
    final JointQuotes jointQuotes;

    private final CellArray sums;

    private final ChangeNotifier notifier;

    // Off the common path: the basket that each sum belongs to, and a constituent's place in it beside each multiplier.
    private @Nullable SharedBasket[] baskets = {};
    private int[] places = {};

    /** Keeps the JIT from leaving out reads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    FanOut(CellArray sums, ChangeNotifier notifier) {
        this.notifier = notifier;
        this.sums = sums;
        jointQuotes = new JointQuotes(this, sums);
    }

    /** Gives each price an empty run, once all its baskets and listeners are known. {@link #add} then fills it. */
    void layOut(List<ConstituentPrice> prices) {
        int length = 0;
        for (ConstituentPrice first : prices) {
            // An instrument's runs lie together, since one quote moves them all.
            for (ConstituentPrice price = first.followsInLayout ? null : first;
                    price != null;
                    price = price.nextInLayout) {
                length += price instanceof QuotedPrice ? BOOK : 0;
                price.run = length;
                price.groups = (price.basketCount + GROUP_BASKETS - 1) / GROUP_BASKETS;
                price.basketCount = 0;
                length = Math.addExact(
                        end(length, price.groups), price.hasListeners() ? price.listenerCount() / 2 + 1 : 0);
            }
        }
        cells = new long[length];
        places = new int[length];
        baskets = new SharedBasket[sums.size() / ExactSums.CELLS];
    }

    /** Appends a basket to a price's run. */
    void add(ConstituentPrice price, SharedBasket basket, int place, int sum, long multiplier) {
        int group = end(price.run, price.basketCount / GROUP_BASKETS);
        int member = price.basketCount++ % GROUP_BASKETS;
        putHalf(group, member, sum);
        cells[group + FIRST_MULTIPLIER + member] = multiplier;
        places[group + FIRST_MULTIPLIER + member] = place;
        baskets[sum / ExactSums.CELLS] = basket;
    }

    /**
     * With {@link #spreadLastTrade}, does for a price that has a route what {@link LastTradePrice} would.
     *
     * @return 1 if the sums held the previous trade, else 0; a number, so that the caller needs no branch
     */
    int noteTrade(int run, long price, long nowNs, long input) {
        long[] state = cells;
        state[run + UPDATED_NS] = nowNs;
        long unspread = state[run + PRICE] ^ state[run + LAST_TRADE];
        state[run + PREVIOUS_TRADE] = state[run + LAST_TRADE];
        state[run + LAST_TRADE] = price;
        state[run + TRADE_INPUT] = input;
        return Long.numberOfLeadingZeros(unspread) / Long.SIZE;
    }

    void spreadLastTrade(int run, int groups) {
        long price = cells[run + LAST_TRADE];
        long change = price - cells[run + PRICE];
        cells[run + PRICE] = price;
        move(run, groups, change);
    }

    /** Does for a {@link QuotedPrice} without a flag what a two-sided quote would, up to telling its listeners. */
    void spreadQuote(int run, int groups, long bid, long ask, long price, long nowNs, long input) {
        long change = price - cells[run + PRICE];
        noteQuote(run, bid, ask, price, nowNs, input);
        move(run, groups, change);
    }

    /** Does the same where the sums have moved already. */
    void noteQuote(int run, long bid, long ask, long price, long nowNs, long input) {
        long[] state = cells;
        state[run + QUOTE_INPUT] = input;
        state[run + RULED] = price;
        state[run + BOOK_FLAGS] = 0;
        state[run + ASK] = ask;
        state[run + BID] = bid;
        state[run + PRICE] = price;
        state[run + UPDATED_NS] = nowNs;
    }

    /** Reads a run and the book before it. The result means nothing. */
    long touchQuoted(int run, int groups) {
        return cells[run - BOOK] + touch(run, groups);
    }

    /** Reads both ends of a run's state. The result means nothing. */
    long touchState(int run) {
        return cells[run + UPDATED_NS] + cells[run + PRICE];
    }

    /** Moves every sum of a run by a change of price. */
    void move(int run, int groups, long change) {
        long[] entries = cells;
        long[] moved = sums.cells;
        for (int at = run + STATE, end = end(run, groups); at != end; at += GROUP) {
            long last = entries[at + FIRST_MULTIPLIER + 3];
            long first = entries[at];
            long second = entries[at + 1];
            ExactSums.addProduct(moved, (int) first, change, entries[at + FIRST_MULTIPLIER]);
            ExactSums.addProduct(moved, (int) (first >>> Integer.SIZE), change, entries[at + FIRST_MULTIPLIER + 1]);
            ExactSums.addProduct(moved, (int) second, change, entries[at + FIRST_MULTIPLIER + 2]);
            ExactSums.addProduct(moved, (int) (second >>> Integer.SIZE), change, last);
        }
    }

    /** Tells the listeners of a run that has some. */
    void onLevelChange(int run, int groups) {
        notifier.onLevelChange(cells, end(run, groups));
    }

    /** Does the same after a trade that had a route. */
    void onSumChange(int run, int groups, long nowNs) {
        notifier.onSumChange(cells, end(run, groups), nowNs);
    }

    /** Reads the first cache lines of a run, and its last group. The result means nothing. */
    long touch(int run, int groups) {
        int last = end(run, groups) - 1;
        return cells[run]
                + cells[run + CELLS_PER_CACHE_LINE]
                + cells[Math.min(run + 2 * CELLS_PER_CACHE_LINE, last)]
                + cells[last];
    }

    /** Reads a run that has listeners, and their rows, so that all these cache misses overlap. */
    void touchListeners(int run, int groups) {
        prefetched += touch(run, groups) + notifier.touch(cells, end(run, groups));
    }

    /** Puts a price's carried values into its baskets, or takes them out. */
    void setCarried(ConstituentPrice price, boolean carried) {
        for (int i = 0; i < price.basketCount; i++) {
            basket(price, i).setCarried(place(price, i), sum(price, i), carried);
        }
    }

    /** Tells a price's baskets that its flags have changed. */
    void onFlagChange(ConstituentPrice price, int before) {
        for (int i = 0; i < price.basketCount; i++) {
            basket(price, i).onFlagChange(place(price, i), before, price.flags());
        }
    }

    /** Sets the state, the padding and the listeners of a run that has all its baskets. */
    void finishRun(ConstituentPrice price) {
        cells[price.run + PRICE] = InstrumentPrice.NONE;
        cells[price.run + LAST_TRADE] = InstrumentPrice.NONE;
        cells[price.run + PREVIOUS_TRADE] = InstrumentPrice.NONE;
        if (price instanceof QuotedPrice) {
            cells[price.run + BID] = InstrumentPrice.NONE;
            cells[price.run + ASK] = InstrumentPrice.NONE;
            cells[price.run + RULED] = InstrumentPrice.NONE;
        }
        int end = end(price.run, price.groups);
        for (int i = price.basketCount; i % GROUP_BASKETS != 0; i++) {
            // Different sums, so that one addition does not wait for another.
            putHalf(end - GROUP, i % GROUP_BASKETS, (i % GROUP_BASKETS - 1) * ExactSums.CELLS);
        }
        int[] rows = price.takeListenerRows();
        for (int i = 0; i < rows.length; i++) {
            putHalf(end, 0, rows.length);
            putHalf(end, i + 1, rows[i]);
        }
    }

    long multiplier(ConstituentPrice price, int basket) {
        return cells[end(price.run, basket / GROUP_BASKETS) + FIRST_MULTIPLIER + basket % GROUP_BASKETS];
    }

    int sum(ConstituentPrice price, int basket) {
        return half(cells, end(price.run, basket / GROUP_BASKETS), basket % GROUP_BASKETS);
    }

    private int place(ConstituentPrice price, int basket) {
        return places[end(price.run, basket / GROUP_BASKETS) + FIRST_MULTIPLIER + basket % GROUP_BASKETS];
    }

    private SharedBasket basket(ConstituentPrice price, int basket) {
        return requireNonNull(baskets[sum(price, basket) / ExactSums.CELLS]);
    }

    /** Returns where a run's groups end. */
    private static int end(int run, int groups) {
        return run + STATE + groups * GROUP;
    }

    /** Returns one of the 32-bit numbers that begin at a cell. */
    static int half(long[] cells, int from, int number) {
        return (int) (cells[from + (number >> 1)] >>> ((number & 1) * Integer.SIZE));
    }

    private void putHalf(int from, int number, int value) {
        cells[from + (number >> 1)] |= (long) value << ((number & 1) * Integer.SIZE);
    }
}
