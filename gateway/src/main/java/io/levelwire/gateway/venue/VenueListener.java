package io.levelwire.gateway.venue;

/** Receives a venue's market data. Times never step back, and prices are scaled as in {@link Prices}. */
public interface VenueListener {
    void onTrade(long timeNs, VenueInstrument instrument, long price, long size);

    /** Receives the best bid and offer. A side may be {@link Prices#WITHDRAWN}, or {@link Prices#NO_NEWS} if it is not known. */
    void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask);

    default void onHalt(long timeNs, VenueInstrument instrument, boolean halted) {}

    /** Receives a final settlement or a closing cross. */
    default void onClose(long timeNs, VenueInstrument instrument, int epochDay, long price) {}

    /** Called when the exchange takes back a trade. Its price is {@link Prices#NO_NEWS} unless it is known to be the latest. */
    default void onBust(long timeNs, VenueInstrument instrument, long price) {}

    default void onBookStatus(long timeNs, VenueInstrument instrument, BookStatus status) {}
}
