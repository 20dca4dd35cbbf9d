package io.levelwire.gateway.venue.book;

import io.levelwire.codecs.wire.Prices;
import java.util.Arrays;

/**
 * One instrument's resting orders, and its best bid and offer. It allocates only to grow. Not thread-safe.
 *
 * <p>The orders are in one array with linear probing, which is between half and three quarters full after it has grown:
 *
 * <pre>
 * | id | price | size: above 0 to buy, below 0 to sell, 0 for an empty slot | id | price | size | ...
 * </pre>
 */
public final class OrderBook {
    /** What {@link #find} returns for an order that does not rest. */
    public static final int NO_ORDER = -1;

    private static final int PRICE = 1;
    private static final int SIZE = 2;
    private static final int WIDTH = 3;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final OrderLimit limit;
    private final PriceLevels bids = new PriceLevels();
    private final PriceLevels asks = new PriceLevels();
    private long[] table = new long[4 * WIDTH];
    private int slots = 4;
    private int count;

    public OrderBook(OrderLimit limit) {
        this.limit = limit;
    }

    /** Returns the best bid, or {@link Prices#WITHDRAWN}. */
    public long bid() {
        return bids.isEmpty() ? Prices.WITHDRAWN : bids.best();
    }

    /** Returns the best offer, or {@link Prices#WITHDRAWN}. */
    public long ask() {
        return asks.isEmpty() ? Prices.WITHDRAWN : -asks.best();
    }

    public int orderCount() {
        return count;
    }

    /**
     * Adds an order, in place of any with its id. One without a size does not rest.
     *
     * @return false if a limit kept it out, after which the book is not whole
     */
    public boolean put(long id, boolean isBuy, long price, long size) {
        int at = probe(id);
        if (table[at + SIZE] != 0) {
            remove(at);
            at = probe(id);
        }
        if (size <= 0) {
            return true;
        }
        if (!limit.take()) {
            return false;
        }
        if (!(isBuy ? bids.add(price) : asks.add(-price))) {
            limit.release(1);
            return false;
        }
        table[at] = id;
        table[at + PRICE] = price;
        table[at + SIZE] = isBuy ? size : -size;
        if (++count * 4L > slots * 3L) {
            grow();
        }
        return true;
    }

    /** Returns a handle on an order, which is valid until the book next changes, or {@link #NO_ORDER}. */
    public int find(long id) {
        int at = probe(id);
        return table[at + SIZE] == 0 ? NO_ORDER : at;
    }

    public long price(int order) {
        return table[order + PRICE];
    }

    public boolean isBuy(int order) {
        return table[order + SIZE] > 0;
    }

    /** Takes some of an order's size, and removes it if none is left. */
    public void reduce(int order, long size) {
        long left = Math.abs(table[order + SIZE]) - Math.max(size, 0);
        if (left > 0) {
            table[order + SIZE] = isBuy(order) ? left : -left;
        } else {
            remove(order);
        }
    }

    public void remove(int order) {
        if (isBuy(order)) {
            bids.remove(price(order));
        } else {
            asks.remove(-price(order));
        }
        count--;
        limit.release(1);
        // Later orders of the same cluster move up, so that no probe stops short at the hole.
        int hole = order;
        for (int at = after(hole); table[at + SIZE] != 0; at = after(at)) {
            if (distance(home(table[at]), at) >= distance(hole, at)) {
                System.arraycopy(table, at, table, hole, WIDTH);
                hole = at;
            }
        }
        table[hole + SIZE] = 0;
    }

    /** Removes every order of one side. */
    public void clear(boolean isBuy) {
        for (int at = 0; at < table.length; at += WIDTH) {
            while (table[at + SIZE] != 0 && isBuy(at) == isBuy) {
                remove(at);
            }
        }
    }

    public void clear() {
        if (count > 0) {
            Arrays.fill(table, 0);
            bids.clear();
            asks.clear();
            limit.release(count);
            count = 0;
        }
    }

    /** Returns the slot of an order, or the empty one where it would go. */
    private int probe(long id) {
        int at = home(id);
        while (table[at + SIZE] != 0 && table[at] != id) {
            at = after(at);
        }
        return at;
    }

    private int home(long id) {
        long hash = (id * GOLDEN_RATIO) >>> 32;
        return (int) ((hash * slots) >>> 32) * WIDTH;
    }

    private int after(int at) {
        return at + WIDTH == table.length ? 0 : at + WIDTH;
    }

    private int distance(int from, int to) {
        return to >= from ? to - from : to - from + table.length;
    }

    private void grow() {
        long[] old = table;
        slots += slots / 2;
        table = new long[slots * WIDTH];
        for (int at = 0; at < old.length; at += WIDTH) {
            if (old[at + SIZE] != 0) {
                System.arraycopy(old, at, table, probe(old[at]), WIDTH);
            }
        }
    }
}
