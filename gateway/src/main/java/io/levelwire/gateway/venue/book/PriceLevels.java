package io.levelwire.gateway.venue.book;

import java.util.Arrays;

/** One side of a book: the number of orders at each price. Ranks ascend, so the best is last, where most changes are. */
final class PriceLevels {
    static final int MAX_LEVELS = 1 << 16;
    private static final int NEAR_BEST = 4;

    private long[] ranks = new long[4];
    private int[] orders = new int[4];
    private int count;

    boolean isEmpty() {
        return count == 0;
    }

    long best() {
        return ranks[count - 1];
    }

    /** Adds an order, unless that needs a level over the limit. */
    boolean add(long rank) {
        int at = find(rank);
        if (at >= 0) {
            orders[at]++;
            return true;
        }
        if (count == MAX_LEVELS) {
            return false;
        }
        if (count == ranks.length) {
            ranks = Arrays.copyOf(ranks, count + count / 4 + 4);
            orders = Arrays.copyOf(orders, ranks.length);
        }
        at = -at - 1;
        System.arraycopy(ranks, at, ranks, at + 1, count - at);
        System.arraycopy(orders, at, orders, at + 1, count - at);
        ranks[at] = rank;
        orders[at] = 1;
        count++;
        return true;
    }

    /** Removes an order that was added. */
    void remove(long rank) {
        int at = find(rank);
        if (--orders[at] == 0) {
            count--;
            System.arraycopy(ranks, at + 1, ranks, at, count - at);
            System.arraycopy(orders, at + 1, orders, at, count - at);
        }
    }

    void clear() {
        count = 0;
    }

    private int find(long rank) {
        int end = Math.max(0, count - NEAR_BEST);
        for (int at = count - 1; at >= end; at--) {
            if (ranks[at] <= rank) {
                return ranks[at] == rank ? at : -at - 2;
            }
        }
        return Arrays.binarySearch(ranks, 0, end, rank);
    }
}
