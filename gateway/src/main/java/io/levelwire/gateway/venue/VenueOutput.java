package io.levelwire.gateway.venue;

import io.levelwire.codecs.wire.Prices;

/**
 * Applies the rules that hold for every venue to what a handler decodes: times never step back, a quote or a halt goes out only
 * if it is a change, only the latest trade is taken back, and a price that a tick cannot carry is counted and left out. Not thread-safe.
 */
public final class VenueOutput {
    /** Stands for the id of a trade whose message has none. */
    public static final long NO_TRADE_ID = -1;

    private final VenueListener listener;
    private final VenueCounters counters;
    private long latestNs;

    public VenueOutput(VenueListener listener, VenueCounters counters) {
        this.listener = listener;
        this.counters = counters;
    }

    public void trade(long timeNs, VenueInstrument instrument, long price, long size) {
        trade(timeNs, instrument, price, size, NO_TRADE_ID);
    }

    /** Takes a trade with the id by which a bust would name it. */
    public void trade(long timeNs, VenueInstrument instrument, long price, long size, long tradeId) {
        if (accepts(price)) {
            instrument.tradeId = tradeId;
            instrument.tradePrice = price;
            counters.increment(VenueCounter.TRADES);
            listener.onTrade(raised(timeNs), instrument, price, size);
        }
    }

    /** Takes the top of a book at the end of an exchange event. An empty side is {@link Prices#WITHDRAWN}. */
    public void quote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        long newBid = side(bid);
        long newAsk = side(ask);
        if (changes(instrument.bid, newBid) || changes(instrument.ask, newAsk)) {
            instrument.bid = newBid;
            instrument.ask = newAsk;
            counters.increment(VenueCounter.QUOTES);
            listener.onQuote(raised(timeNs), instrument, newBid, newAsk);
        }
    }

    public void halt(long timeNs, VenueInstrument instrument, boolean halted) {
        if (instrument.isHalted != halted) {
            instrument.isHalted = halted;
            counters.increment(VenueCounter.HALTS);
            listener.onHalt(raised(timeNs), instrument, halted);
        }
    }

    public void close(long timeNs, VenueInstrument instrument, int epochDay, long price) {
        if (accepts(price)) {
            counters.increment(VenueCounter.CLOSES);
            listener.onClose(raised(timeNs), instrument, epochDay, price);
        }
    }

    /**
     * Takes a bust. It goes out with a price only if it names the latest trade that went out, and only once, as the appliance would
     * take back any latest trade at that price.
     *
     * @param tradeId the trade's id, or {@link #NO_TRADE_ID}
     * @param price the trade's price, or {@link Prices#NO_NEWS} if the message does not give it
     */
    public void bust(long timeNs, VenueInstrument instrument, long tradeId, long price) {
        counters.increment(VenueCounter.BUSTS);
        boolean isLatest = tradeId == instrument.tradeId
                && (price == Prices.NO_NEWS ? tradeId != NO_TRADE_ID : price == instrument.tradePrice);
        long takenBack = Prices.NO_NEWS;
        if (isLatest) {
            takenBack = instrument.tradePrice;
            instrument.tradePrice = Prices.NO_NEWS;
        }
        listener.onBust(raised(timeNs), instrument, takenBack);
    }

    /** Reports that a gap has made a book unknown, or that this is over. After a rebuild the next quote goes out even if it is no change. */
    public void bookStatus(long timeNs, VenueInstrument instrument, BookStatus status) {
        boolean isUnknown = status == BookStatus.UNKNOWN;
        if (instrument.isUnknown != isUnknown) {
            instrument.isUnknown = isUnknown;
            if (status == BookStatus.REBUILT) {
                instrument.bid = Prices.NO_NEWS;
                instrument.ask = Prices.NO_NEWS;
            }
            listener.onBookStatus(raised(timeNs), instrument, status);
        }
    }

    /** Returns the latest time that has gone out, or 0. */
    public long latestNs() {
        return latestNs;
    }

    private static boolean changes(long before, long now) {
        return now != before && now != Prices.NO_NEWS;
    }

    private long side(long price) {
        return price == Prices.NO_NEWS || price == Prices.WITHDRAWN || accepts(price) ? price : Prices.WITHDRAWN;
    }

    private boolean accepts(long price) {
        if (price < -Prices.MAX || price > Prices.MAX) {
            counters.increment(VenueCounter.BAD_PRICES);
            return false;
        }
        return true;
    }

    private long raised(long timeNs) {
        latestNs = Math.max(latestNs, timeNs);
        return latestNs;
    }
}
