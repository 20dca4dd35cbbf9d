package io.levelwire.gateway.venue;

import io.levelwire.codecs.wire.Prices;

/**
 * Applies the rules that hold for every venue to what a handler decodes: times never step back, a quote or a halt goes out only
 * if it is a change, and a price that a tick cannot carry is counted and left out. Not thread-safe.
 */
public final class VenueOutput {
    private final VenueListener listener;
    private final VenueCounters counters;
    private long latestNs;

    public VenueOutput(VenueListener listener, VenueCounters counters) {
        this.listener = listener;
        this.counters = counters;
    }

    public void trade(long timeNs, VenueInstrument instrument, long price, long size) {
        if (accepts(price)) {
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

    /** Reports a bust whose price is not known, which the appliance cannot take back. */
    public void bust(long timeNs, VenueInstrument instrument) {
        bust(timeNs, instrument, Prices.NO_NEWS);
    }

    public void bust(long timeNs, VenueInstrument instrument, long price) {
        counters.increment(VenueCounter.BUSTS);
        listener.onBust(raised(timeNs), instrument, price == Prices.NO_NEWS || accepts(price) ? price : Prices.NO_NEWS);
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
