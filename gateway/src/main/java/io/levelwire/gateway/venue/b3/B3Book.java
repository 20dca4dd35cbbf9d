package io.levelwire.gateway.venue.b3;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.book.OrderBook;
import io.levelwire.gateway.venue.book.OrderLimit;
import org.jspecify.annotations.Nullable;

/** An instrument's orders: by id from schema 2.0 on, and by position before. Prices have four decimals. */
final class B3Book {
    private final OrderLimit limit;
    private @Nullable OrderBook byId;
    private @Nullable PositionedSide bids;
    private @Nullable PositionedSide asks;

    B3Book(OrderLimit limit) {
        this.limit = limit;
    }

    /** Returns a side's best price, or {@link Prices#WITHDRAWN}. */
    long best(boolean isBuy) {
        if (byId != null) {
            return isBuy ? byId.bid() : byId.ask();
        }
        PositionedSide side = isBuy ? bids : asks;
        return side == null ? Prices.WITHDRAWN : side.best();
    }

    /** Returns false if the book cannot follow the change, after which it is not whole. */
    boolean apply(BookChange change) {
        return change.hasPosition ? applyByPosition(change) : applyById(change);
    }

    void clear() {
        if (byId != null) {
            byId.clear();
        }
        if (bids != null && asks != null) {
            bids.clear();
            asks.clear();
        }
    }

    private boolean applyByPosition(BookChange change) {
        if (bids == null || asks == null) {
            if (!isEmpty()) {
                return false;
            }
            byId = null;
            bids = new PositionedSide(true, limit);
            asks = new PositionedSide(false, limit);
        }
        return (change.isBuy ? bids : asks).apply(change);
    }

    private boolean applyById(BookChange change) {
        if (byId == null) {
            if (!isEmpty()) {
                return false;
            }
            clear();
            bids = null;
            asks = null;
            byId = new OrderBook(limit);
        }
        if (change.action == BookChange.DELETE_THRU) {
            byId.clear(change.isBuy);
            return true;
        }
        // B3 deletes a filled order by a message of its own, so sizes are not kept. A market order has no price to
        // quote.
        boolean rests = change.action != BookChange.DELETE && change.price != UmdfMessage.NO_PRICE;
        return change.action != BookChange.DELETE_FROM
                && byId.put(change.id, change.isBuy, change.price, rests ? 1 : 0);
    }

    private boolean isEmpty() {
        return best(true) == Prices.WITHDRAWN && best(false) == Prices.WITHDRAWN;
    }
}
