package io.levelwire.gateway.venue.dbn;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.book.OrderLimit;
import java.util.ArrayList;
import java.util.List;

/** An instrument with the book of each publisher that shows it. Its quote is the best of them. Not thread-safe. */
final class DbnInstrument {
    /** Stands for the publisher of consolidated records, which name the venue of their event. */
    static final int CONSOLIDATED = -1;

    static final int MAX_PUBLISHERS = 64;

    VenueInstrument target;

    /** Whether it is among those whose top has changed in an event that has not ended. */
    boolean isPending;

    private final OrderLimit limit;
    private final List<PublisherBook> books = new ArrayList<>(1);
    private long lastTradeNs = -1;
    private int lastTradeType;

    DbnInstrument(VenueInstrument target, OrderLimit limit) {
        this.target = target;
        this.limit = limit;
    }

    PublisherBook book(int publisher) {
        for (int i = 0; i < books.size(); i++) {
            if (books.get(i).publisher == publisher) {
                return books.get(i);
            }
        }
        if (books.size() == MAX_PUBLISHERS) {
            throw new MalformedPacketException(target.symbol() + " has more than " + MAX_PUBLISHERS + " publishers");
        }
        PublisherBook book = new PublisherBook(publisher, limit);
        books.add(book);
        return book;
    }

    /** Tells whether a trade is new. A stream of several schemas has each trade in each of them. */
    boolean takesTrade(int type, long eventNs) {
        if (eventNs == lastTradeNs && type != lastTradeType) {
            return false;
        }
        lastTradeNs = eventNs;
        lastTradeType = type;
        return true;
    }

    void quote(VenueOutput output, long timeNs) {
        long bid = Prices.NO_NEWS;
        long ask = Prices.NO_NEWS;
        for (int i = 0; i < books.size(); i++) {
            PublisherBook book = books.get(i);
            if (book.isBad) {
                output.bookStatus(timeNs, target, BookStatus.UNKNOWN);
                return;
            }
            // NO_NEWS is below WITHDRAWN, which is below every price.
            bid = Math.max(bid, book.bid);
            ask = ask > Prices.WITHDRAWN && book.ask > Prices.WITHDRAWN
                    ? Math.min(ask, book.ask)
                    : Math.max(ask, book.ask);
        }
        output.bookStatus(timeNs, target, BookStatus.REBUILT);
        output.quote(timeNs, target, bid, ask);
    }

    void endSnapshots() {
        books.forEach(PublisherBook::endSnapshot);
    }

    void dropBooks() {
        books.forEach(PublisherBook::releaseOrders);
        books.clear();
    }
}
