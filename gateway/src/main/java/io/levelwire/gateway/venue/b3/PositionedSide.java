package io.levelwire.gateway.venue.b3;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.util.Arrays;

/**
 * One side of a book before schema 2.0: its orders by position, best first. There an order's id may change with its size,
 * and a mass delete names only a position. The orders are in the middle of the arrays, and the shorter end moves.
 */
final class PositionedSide {
    private final boolean isBuy;
    private final OrderLimit limit;
    private long[] ids = new long[0];
    private long[] prices = new long[0];
    private int head;
    private int count;

    PositionedSide(boolean isBuy, OrderLimit limit) {
        this.isBuy = isBuy;
        this.limit = limit;
    }

    /** Returns the best price, past the market orders of an auction, or {@link Prices#WITHDRAWN}. */
    long best() {
        int index = after(UmdfMessage.NO_PRICE);
        return index == count ? Prices.WITHDRAWN : prices[head + index];
    }

    /** Returns false if the change does not fit this side, or the limit. */
    boolean apply(BookChange change) {
        int index = change.position - 1;
        switch (change.action) {
            case BookChange.NEW -> {
                return insert(index, change);
            }
            case BookChange.DELETE_THRU -> {
                int kept = Math.max(0, Math.min(index, count));
                remove(kept, count - kept);
                return true;
            }
            case BookChange.DELETE_FROM -> {
                remove(0, Math.min(change.position, count));
                return true;
            }
            default -> {
                index = locate(index, change.id);
                if (index < 0) {
                    return false;
                }
                remove(index, 1);
                return change.action == BookChange.DELETE || insert(index, change);
            }
        }
    }

    void clear() {
        remove(0, count);
    }

    /** Finds an order by its id, or else by its position. */
    private int locate(int index, long id) {
        boolean isWithin = index >= 0 && index < count;
        if (isWithin && ids[head + index] == id) {
            return index;
        }
        for (int other = 0; other < count; other++) {
            if (ids[head + other] == id) {
                return other;
            }
        }
        return isWithin ? index : -1;
    }

    /** Inserts at an index, unless that would put the prices out of order. */
    private boolean insert(int wanted, BookChange order) {
        if (!limit.take()) {
            return false;
        }
        boolean fits = wanted >= 0
                && wanted <= count
                && (wanted == 0 || !isBetter(order.price, prices[head + wanted - 1]))
                && (wanted == count || !isBetter(prices[head + wanted], order.price));
        int index = fits ? wanted : after(order.price);
        if (head == 0 || head + count == ids.length) {
            centre();
        }
        if (index < count - index) {
            move(head, head - 1, index);
            head--;
        } else {
            move(head + index, head + index + 1, count - index);
        }
        ids[head + index] = order.id;
        prices[head + index] = order.price;
        count++;
        return true;
    }

    private void remove(int index, int orders) {
        int behind = count - index - orders;
        if (index < behind) {
            move(head, head + orders, index);
            head += orders;
        } else {
            move(head + index + orders, head + index, behind);
        }
        count -= orders;
        limit.release(orders);
    }

    /** Returns the index of the first order with a worse price. */
    private int after(long price) {
        if (count == 0 || isBetter(price, prices[head])) {
            return 0;
        }
        int low = 0;
        int high = count;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (isBetter(price, prices[head + middle])) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    private boolean isBetter(long price, long other) {
        return other != UmdfMessage.NO_PRICE
                && (price == UmdfMessage.NO_PRICE || (isBuy ? price > other : price < other));
    }

    private void centre() {
        if (count + count / 4 + 2 > ids.length) {
            ids = Arrays.copyOf(ids, count * 2 + 2);
            prices = Arrays.copyOf(prices, ids.length);
        }
        int newHead = (ids.length - count) / 2;
        move(head, newHead, count);
        head = newHead;
    }

    private void move(int from, int to, int orders) {
        System.arraycopy(ids, from, ids, to, orders);
        System.arraycopy(prices, from, prices, to, orders);
    }
}
