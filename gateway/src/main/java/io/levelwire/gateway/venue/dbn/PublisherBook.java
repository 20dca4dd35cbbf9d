package io.levelwire.gateway.venue.dbn;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.book.OrderBook;
import io.levelwire.gateway.venue.book.OrderLimit;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** What one publisher shows for an instrument: a book by order, or the best level of its own book. Not thread-safe. */
final class PublisherBook {
    final int publisher;

    // The top as of the end of the last event.
    long bid = Prices.NO_NEWS;
    long ask = Prices.NO_NEWS;

    /** Whether Databento has marked it as perhaps wrong, or it has met a limit. */
    boolean isBad;

    private final OrderLimit limit;
    private @Nullable OrderBook orders;
    private boolean isWhole;
    private boolean hasLevels;
    private boolean isInSnapshot;

    /** When the last record was received, if it ended an event; or else -1. */
    private long eventEndNs = -1;

    PublisherBook(int publisher, OrderLimit limit) {
        this.publisher = publisher;
        this.limit = limit;
    }

    /** Applies an MBO record. Returns false if a limit kept its order out. */
    boolean apply(DirectBuffer buffer, int at, long receiveNs) {
        if (orders == null) {
            orders = new OrderBook(limit);
        }
        int flags = buffer.getByte(at + DbnLayout.ORDER_FLAGS);
        byte action = buffer.getByte(at + DbnLayout.ORDER_ACTION);
        boolean isSnapshot = (flags & DbnLayout.SNAPSHOT) != 0;
        // Older files start a snapshot without a record that clears the book.
        if (action == 'R' || (isSnapshot && (!isInSnapshot || (eventEndNs >= 0 && receiveNs > eventEndNs)))) {
            orders.clear();
            isWhole = true;
            isBad = false;
        }
        isInSnapshot = isSnapshot;
        boolean fits = change(orders, action, flags, buffer, at);
        isBad |= !fits || (flags & DbnLayout.MAYBE_BAD_BOOK) != 0;
        boolean isLast = (flags & DbnLayout.LAST) != 0;
        eventEndNs = isLast ? receiveNs : -1;
        if (isLast && (isWhole || !hasLevels)) {
            bid = side(orders.bid(), bid);
            ask = side(orders.ask(), ask);
        }
        return fits;
    }

    /** Takes the best level of a record with price levels. */
    void setTop(DirectBuffer buffer, int at) {
        hasLevels = true;
        bid = DbnLayout.price(buffer, at + DbnLayout.BID);
        ask = DbnLayout.price(buffer, at + DbnLayout.ASK);
        isBad = (buffer.getByte(at + DbnLayout.FLAGS) & DbnLayout.MAYBE_BAD_BOOK) != 0;
    }

    void endSnapshot() {
        isInSnapshot = false;
    }

    void releaseOrders() {
        if (orders != null) {
            orders.clear();
        }
    }

    /** In a book that was joined late, a side that has shown no order yet is not known to be empty. */
    private long side(long best, long before) {
        return best == Prices.WITHDRAWN && before == Prices.NO_NEWS && !isWhole ? Prices.NO_NEWS : best;
    }

    private static boolean change(OrderBook book, byte action, int flags, DirectBuffer buffer, int at) {
        long id = DbnLayout.int64(buffer, at + DbnLayout.ORDER_ID);
        long size = DbnLayout.uint32(buffer, at + DbnLayout.ORDER_SIZE);
        byte side = buffer.getByte(at + DbnLayout.ORDER_SIDE);
        boolean isTop = (flags & DbnLayout.TOP_OF_BOOK) != 0;
        if (isTop) {
            // Such a publisher has one order a side, whatever its id.
            id = side;
        }
        if (action == 'C') {
            int order = book.find(id);
            if (order != OrderBook.NO_ORDER) {
                book.reduce(order, size);
            }
        } else if ((action == 'A' || action == 'M') && (side == 'B' || side == 'A')) {
            long price = DbnLayout.price(buffer, at + DbnLayout.ORDER_PRICE);
            return book.put(id, side == 'B', price, price == Prices.WITHDRAWN ? 0 : size);
        }
        return true;
    }
}
