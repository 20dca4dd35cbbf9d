package io.levelwire.gateway.venue;

/** Drops a venue's market data, for tests of allocation. */
public final class SilentListener implements VenueListener {
    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {}

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {}
}
