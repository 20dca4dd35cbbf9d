package io.levelwire.engine.pricing;

import org.jspecify.annotations.Nullable;

/**
 * Finds an instrument's prices by its key, and holds the state that a trade changes beside that key.
 *
 * <p>Hot: one open-addressed flat array, with a row of one cache line for each instrument.
 *
 * <pre>
 * row    [ key | route | price | rule's price | last trade | previous trade | trade's input | time of update ]
 * route  [ owner of the intraday state : 13 bits | has listeners : 1 | length of run : 20 | start of run : 30 ]
 * </pre>
 *
 * <p>The cells after the route belong to the instrument's first {@link InstrumentPrice}; any other has a row of its own.
 * The route is 0 unless a trade needs nothing but this row and its {@link FanOut} run. Keys are never removed.
 */
final class PriceTable {
    static final int KEY = 0;
    static final int ROUTE = 1;
    static final int PRICE = 2;
    static final int RULED = 3;
    static final int LAST_TRADE = 4;
    static final int PREVIOUS_TRADE = 5;
    static final int TRADE_INPUT = 6;
    static final int UPDATED_NS = 7;
    static final int ROW = 8;

    private static final int START_BITS = 30;
    private static final int LENGTH_BITS = 20;
    private static final int OWNER_SHIFT = START_BITS + LENGTH_BITS + 1;
    private static final long HAS_LISTENERS = 1L << (OWNER_SHIFT - 1);

    /** A key is a hash already, but one whose high bits mix poorly. */
    private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

    /** Few collisions, since each is a branch that the processor cannot predict. */
    private static final int MIN_ROWS_PER_KEY = 3;

    /** After the hashed rows comes one for the key 0, which marks a free row elsewhere, and then one that stays empty. */
    private static final int EXTRA_ROWS = 2;

    long[] cells = {};

    // By row.
    private @Nullable InstrumentPrice[] firstPrices = {};
    private LevelChangeListener[][] listeners = {};

    private int hashedCells;
    private int keyCount;

    PriceTable() {
        resize(16);
    }

    /** Returns the route of a run, or 0 if its numbers are too large for one. */
    static long route(int owner, int runStart, int runEnd, boolean hasListeners) {
        long length = runEnd - runStart;
        return runStart >>> START_BITS != 0
                        || length >>> LENGTH_BITS != 0
                        || owner >>> (Long.SIZE - OWNER_SHIFT) != 0
                        || length == 0
                ? 0
                : (long) owner << OWNER_SHIFT | (hasListeners ? HAS_LISTENERS : 0) | length << START_BITS | runStart;
    }

    static int owner(long route) {
        return (int) (route >>> OWNER_SHIFT);
    }

    static int runStart(long route) {
        return (int) route & ((1 << START_BITS) - 1);
    }

    static int runEnd(long route) {
        return runStart(route) + ((int) (route >>> START_BITS) & ((1 << LENGTH_BITS) - 1));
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
            long found = cells[row + KEY];
            if (found == key) {
                return row;
            }
            if (found == 0) {
                return hashedCells + ROW;
            }
        }
    }

    /** Reads both ends of the row where a key most likely is. The result means nothing. */
    long touch(long key) {
        int row = home(key);
        return cells[row + ROW - 1] + cells[row];
    }

    /** Returns the first of a row's prices, from which {@link InstrumentPrice#next} leads to the others. */
    @Nullable
    InstrumentPrice firstPrice(int row) {
        return firstPrices[row / ROW];
    }

    /** Returns the listeners of a row's first price. */
    LevelChangeListener[] listeners(int row) {
        return listeners[row / ROW];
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

    private void setFirst(int row, @Nullable InstrumentPrice price) {
        InstrumentPrice before = firstPrice(row);
        if (before != null) {
            before.leaveTable();
        }
        firstPrices[row / ROW] = price;
        listeners[row / ROW] = price == null ? InstrumentPrice.NO_LISTENERS : price.listeners();
        cells[row + ROUTE] = 0;
        if (price != null) {
            price.moveToRow(cells, row);
        }
    }

    private int home(long key) {
        return (int) ((key * GOLDEN_RATIO) >>> Integer.SIZE) & (hashedCells - ROW);
    }

    private void insert(long key) {
        int row = home(key);
        while (cells[row + KEY] != 0) {
            row = (row + ROW) & (hashedCells - 1);
        }
        cells[row + KEY] = key;
    }

    private void resize(int rows) {
        long[] oldCells = cells;
        @Nullable InstrumentPrice[] oldPrices = firstPrices;
        hashedCells = rows * ROW;
        cells = new long[hashedCells + EXTRA_ROWS * ROW];
        firstPrices = new InstrumentPrice[rows + EXTRA_ROWS];
        listeners = new LevelChangeListener[rows + EXTRA_ROWS][];
        for (int old = 0; old < oldPrices.length; old++) {
            long key = oldCells[old * ROW + KEY];
            if (key != 0) {
                insert(key);
            }
            if (oldPrices[old] != null) {
                setFirst(find(key), oldPrices[old]);
            }
        }
    }
}
