package io.levelwire.engine.pricing;

import org.jspecify.annotations.Nullable;

/**
 * Finds an instrument's prices by its key.
 *
 * <p>Hot: one open-addressed flat array, small enough to stay in the cache. Keys are never removed.
 *
 * <pre>
 * row    [ key | route ]
 * route  [ owner of the intraday state : 13 bits | has listeners : 1 | groups : 19 | start of the run : 31 ]
 * </pre>
 *
 * <p>A route leads to the run of the instrument's price in a {@link FanOut}. It is 0 if a trade needs more than that.
 */
final class PriceTable {
    private static final int ROUTE = 1;
    private static final int ROW = 2;

    private static final int RUN_BITS = 31;
    private static final int GROUP_BITS = 19;
    private static final int OWNER_SHIFT = RUN_BITS + GROUP_BITS + 1;
    private static final long HAS_LISTENERS = 1L << (OWNER_SHIFT - 1);

    /** A key is a hash already, but one whose bits mix poorly. */
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    /** Few collisions, since each is a branch that the processor cannot predict. */
    private static final int MIN_ROWS_PER_KEY = 3;

    /** After the hashed rows comes one for the key 0, which marks a free row elsewhere, and then one that stays empty. */
    private static final int EXTRA_ROWS = 2;

    long[] cells = {};

    /** By row. */
    private @Nullable InstrumentPrice[] firstPrices = {};

    private QuoteRoutes quoteRoutes = new QuoteRoutes(0);

    private int hashedCells;
    private int keyCount;

    PriceTable() {
        resize(16);
    }

    /** Returns the route to a run, or 0 if its numbers are too large for one. */
    static long routeTo(int owner, int run, int groups, boolean hasListeners) {
        return groups == 0 || groups >>> GROUP_BITS != 0 || owner >>> (Long.SIZE - OWNER_SHIFT) != 0
                ? 0
                : (long) owner << OWNER_SHIFT | (hasListeners ? HAS_LISTENERS : 0) | (long) groups << RUN_BITS | run;
    }

    static int owner(long route) {
        return (int) (route >>> OWNER_SHIFT);
    }

    static int run(long route) {
        return (int) route & Integer.MAX_VALUE;
    }

    static int groups(long route) {
        return (int) (route >>> RUN_BITS) & ((1 << GROUP_BITS) - 1);
    }

    static boolean hasListeners(long route) {
        return (route & HAS_LISTENERS) != 0;
    }

    /** Returns where an instrument's row begins. For an unknown key that is a row without a route or a price. */
    int find(long key) {
        if (key == 0) {
            return hashedCells;
        }
        for (int row = home(key); ; row = (row + ROW) & (hashedCells - 1)) {
            long found = cells[row];
            if (found == key) {
                return row;
            }
            if (found == 0) {
                return hashedCells + ROW;
            }
        }
    }

    /** Reads the row where a key most likely is. The result means nothing. */
    long touch(long key) {
        return cells[home(key)];
    }

    /** Applies an uncrossed, two-sided quote if its row has {@link QuoteRoutes}, and tells whether it had. */
    boolean routeQuote(int row, long bid, long ask, long nowNs, long input, TickRouter router) {
        return quoteRoutes.onQuote(row / ROW, bid, ask, nowNs, input, router);
    }

    long route(int row) {
        return cells[row + ROUTE];
    }

    /** Returns the first of a row's prices, from which {@link InstrumentPrice#next} leads to the others. */
    @Nullable
    InstrumentPrice firstPrice(int row) {
        return firstPrices[row / ROW];
    }

    /** Puts a price ahead of the others of its instrument. */
    void add(InstrumentPrice price) {
        if (find(price.key) > hashedCells) {
            if (++keyCount * MIN_ROWS_PER_KEY > hashedCells / ROW) {
                resize(2 * hashedCells / ROW);
            }
            insert(price.key);
        }
        int row = find(price.key);
        price.next = firstPrice(row);
        setFirst(row, price);
    }

    void remove(InstrumentPrice price) {
        int row = find(price.key);
        InstrumentPrice first = firstPrice(row);
        for (InstrumentPrice before = first; before != null; before = before.next) {
            if (before.next == price) {
                before.next = price.next;
            }
        }
        setFirst(row, first == price ? price.next : first);
    }

    /** Works out an instrument's route afresh. */
    void reroute(long key) {
        int row = find(key);
        setFirst(row, firstPrice(row));
    }

    private void setFirst(int row, @Nullable InstrumentPrice price) {
        firstPrices[row / ROW] = price;
        quoteRoutes.set(row / ROW, price);
        cells[row + ROUTE] = price == null || price.next != null ? 0 : price.route();
    }

    private int home(long key) {
        return (int) ((key * GOLDEN_RATIO) >>> Integer.SIZE) & (hashedCells - ROW);
    }

    private void insert(long key) {
        int row = home(key);
        while (cells[row] != 0) {
            row = (row + ROW) & (hashedCells - 1);
        }
        cells[row] = key;
    }

    private void resize(int rows) {
        long[] oldCells = cells;
        @Nullable InstrumentPrice[] oldPrices = firstPrices;
        hashedCells = rows * ROW;
        cells = new long[hashedCells + EXTRA_ROWS * ROW];
        firstPrices = new InstrumentPrice[rows + EXTRA_ROWS];
        quoteRoutes = new QuoteRoutes(rows + EXTRA_ROWS);
        for (int old = 0; old < oldPrices.length; old++) {
            long key = oldCells[old * ROW];
            if (key != 0) {
                insert(key);
            }
            if (oldPrices[old] != null) {
                setFirst(find(key), oldPrices[old]);
            }
        }
    }
}
