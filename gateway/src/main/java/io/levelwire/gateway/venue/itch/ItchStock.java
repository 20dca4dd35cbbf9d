package io.levelwire.gateway.venue.itch;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.book.OrderBook;
import io.levelwire.gateway.venue.book.OrderLimit;
import org.jspecify.annotations.Nullable;

/** A selected stock. It outlives a session, since the next one may give it another locate code. */
final class ItchStock {
    final VenueInstrument instrument;
    final OrderBook book;

    /** The directory of the session whose orders the book holds. */
    @Nullable
    StockDirectory owner;

    int locate;

    /** Whether the book has lost orders for the rest of the session. */
    boolean isLost;

    /** Whether an empty side is known to be empty: the book is followed from its start, or the side has been quoted. */
    boolean isBidKnown;

    boolean isAskKnown;

    ItchStock(VenueInstrument instrument, OrderLimit limit) {
        this.instrument = instrument;
        book = new OrderBook(limit);
    }

    void quote(VenueOutput output, long timeNs) {
        long bid = book.bid();
        long ask = book.ask();
        isBidKnown |= bid != Prices.WITHDRAWN;
        isAskKnown |= ask != Prices.WITHDRAWN;
        output.quote(timeNs, instrument, isBidKnown ? bid : Prices.NO_NEWS, isAskKnown ? ask : Prices.NO_NEWS);
    }
}
