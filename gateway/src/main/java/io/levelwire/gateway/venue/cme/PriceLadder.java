package io.levelwire.gateway.venue.cme;

import io.levelwire.codecs.wire.Prices;
import java.util.Arrays;

/** One side of a book by price level, best first. A level that is not known yet holds {@link Prices#NO_NEWS}. */
final class PriceLadder {
    /** A level without orders, and the wire's null price. */
    static final long EMPTY = Long.MAX_VALUE;

    static final int NEW = 0;
    static final int CHANGE = 1;
    static final int DELETE = 2;
    static final int DELETE_THRU = 3;
    static final int DELETE_FROM = 4;
    static final int OVERLAY = 5;

    private long[] prices;

    PriceLadder(int depth) {
        prices = new long[depth];
        fill(Prices.NO_NEWS);
    }

    long best() {
        return prices[0];
    }

    int depth() {
        return prices.length;
    }

    void fill(long price) {
        Arrays.fill(prices, price);
    }

    void resize(int depth) {
        int old = prices.length;
        if (depth != old) {
            prices = Arrays.copyOf(prices, depth);
            Arrays.fill(
                    prices,
                    Math.min(old, depth),
                    depth,
                    prices[Math.min(old, depth) - 1] == EMPTY ? EMPTY : Prices.NO_NEWS);
        }
    }

    void copy(PriceLadder other) {
        fill(EMPTY);
        System.arraycopy(other.prices, 0, prices, 0, Math.min(prices.length, other.prices.length));
    }

    /** Applies an {@code MDUpdateAction} at a level from 1, and returns false if that has no meaning. */
    boolean apply(int action, int level, long price) {
        if (action == CHANGE && level >= 1 && level <= prices.length) {
            prices[level - 1] = price;
            return true;
        }
        return rearrange(action, level, price);
    }

    private boolean rearrange(int action, int level, long price) {
        long[] levels = prices;
        if (action == DELETE_THRU) {
            fill(EMPTY);
        } else if (level < 1 || action > OVERLAY) {
            return false;
        } else if (action == DELETE_FROM) {
            int count = Math.min(level, levels.length);
            System.arraycopy(levels, count, levels, 0, levels.length - count);
            Arrays.fill(levels, levels.length - count, levels.length, EMPTY);
        } else if (level <= levels.length) {
            if (action == DELETE) {
                // The exchange sends the level that comes into view as a new one.
                System.arraycopy(levels, level, levels, level - 1, levels.length - level);
                levels[levels.length - 1] = EMPTY;
            } else {
                if (action == NEW) {
                    System.arraycopy(levels, level - 1, levels, level, levels.length - level);
                }
                levels[level - 1] = price;
            }
        }
        return true;
    }
}
