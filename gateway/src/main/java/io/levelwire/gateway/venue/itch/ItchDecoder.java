package io.levelwire.gateway.venue.itch;

import static io.levelwire.gateway.venue.itch.ItchLayout.int64;
import static io.levelwire.gateway.venue.itch.ItchLayout.price;
import static io.levelwire.gateway.venue.itch.ItchLayout.uint32;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueOutput;
import io.levelwire.gateway.venue.book.OrderBook;
import org.agrona.DirectBuffer;

/** Applies one session's messages, checked and in sequence, to its books. Not thread-safe. */
final class ItchDecoder {
    private final StockDirectory directory;
    private final NewYorkClock clock;
    private final VenueOutput output;
    private final VenueCounters counters;

    ItchDecoder(VenueContext context, StockDirectory directory, NewYorkClock clock) {
        this.directory = directory;
        this.clock = clock;
        output = context.output();
        counters = context.counters();
    }

    void onMessage(DirectBuffer buffer, int at) {
        byte type = buffer.getByte(at);
        if (ItchLayout.length(type) == 0) {
            return;
        }
        int locate = ItchLayout.uint16(buffer, at + ItchLayout.LOCATE);
        if (type == 'S' && buffer.getByte(at + ItchLayout.EVENT_CODE) == 'O') {
            directory.start();
        }
        if (type == 'S' || type == 'V' || type == 'W' || (type == 'K' && locate == 0)) {
            return;
        }
        long timeNs = clock.timeNs(ItchLayout.sinceMidnightNs(buffer, at));
        int symbol = ItchLayout.symbolOffset(type);
        ItchStock stock =
                symbol == 0 ? directory.find(locate) : directory.name(locate, buffer, at + symbol, type == 'R', timeNs);
        if (stock == null) {
            return;
        }
        switch (type) {
            case 'A', 'F' ->
                rest(
                        stock,
                        int64(buffer, at + ItchLayout.ORDER),
                        buffer.getByte(at + ItchLayout.SIDE) == 'B',
                        price(buffer, at + ItchLayout.ADDED_PRICE),
                        uint32(buffer, at + ItchLayout.ADDED_SHARES),
                        timeNs);
            case 'E', 'C', 'X', 'D', 'U' -> change(type, stock, buffer, at, timeNs);
            case 'P' ->
                trade(
                        stock,
                        price(buffer, at + ItchLayout.ADDED_PRICE),
                        uint32(buffer, at + ItchLayout.ADDED_SHARES),
                        int64(buffer, at + ItchLayout.TRADE_MATCH),
                        timeNs);
            case 'Q' -> cross(stock, buffer, at, timeNs);
            case 'H' -> changeState(stock, buffer.getByte(at + ItchLayout.TRADING_STATE), timeNs);
            case 'B' ->
                output.bust(timeNs, stock.instrument, int64(buffer, at + ItchLayout.BUSTED_MATCH), Prices.NO_NEWS);
            default -> {}
        }
    }

    private void change(byte type, ItchStock stock, DirectBuffer buffer, int at, long timeNs) {
        if (type == 'C' && buffer.getByte(at + ItchLayout.PRINTABLE) == 'Y') {
            long shares = uint32(buffer, at + ItchLayout.REMOVED_SHARES);
            long match = int64(buffer, at + ItchLayout.EXECUTION_MATCH);
            trade(stock, price(buffer, at + ItchLayout.EXECUTION_PRICE), shares, match, timeNs);
        }
        OrderBook book = stock.book;
        int order = book.find(int64(buffer, at + ItchLayout.ORDER));
        if (order == OrderBook.NO_ORDER) {
            return;
        }
        if (type == 'U') {
            boolean isBuy = book.isBuy(order);
            book.remove(order);
            long price = price(buffer, at + ItchLayout.NEW_PRICE);
            long shares = uint32(buffer, at + ItchLayout.NEW_SHARES);
            rest(stock, int64(buffer, at + ItchLayout.NEW_ORDER), isBuy, price, shares, timeNs);
            return;
        }
        if (type == 'D') {
            book.remove(order);
        } else {
            long shares = uint32(buffer, at + ItchLayout.REMOVED_SHARES);
            if (type == 'E') {
                trade(stock, book.price(order), shares, int64(buffer, at + ItchLayout.EXECUTION_MATCH), timeNs);
            }
            book.reduce(order, shares);
        }
        directory.quote(stock, timeNs);
    }

    private void rest(ItchStock stock, long order, boolean isBuy, long price, long shares, long timeNs) {
        if (!stock.book.put(order, isBuy, price, shares) && !stock.isLost) {
            counters.increment(VenueCounter.BOOK_OVERFLOWS);
            directory.lose(stock, timeNs);
        }
        directory.quote(stock, timeNs);
    }

    private void cross(ItchStock stock, DirectBuffer buffer, int at, long timeNs) {
        long shares = int64(buffer, at + ItchLayout.CROSS_SHARES);
        long price = price(buffer, at + ItchLayout.CROSS_PRICE);
        trade(stock, price, shares, int64(buffer, at + ItchLayout.CROSS_MATCH), timeNs);
        if (shares > 0 && buffer.getByte(at + ItchLayout.CROSS_TYPE) == 'C') {
            output.close(timeNs, stock.instrument, clock.epochDay(), price);
        }
    }

    private void trade(ItchStock stock, long price, long shares, long match, long timeNs) {
        if (shares > 0) {
            output.trade(timeNs, stock.instrument, price, shares, match);
        }
    }

    private void changeState(ItchStock stock, byte state, long timeNs) {
        switch (state) {
            case 'H', 'P', 'Q' -> output.halt(timeNs, stock.instrument, true);
            case 'T' -> output.halt(timeNs, stock.instrument, false);
            default -> {}
        }
    }
}
