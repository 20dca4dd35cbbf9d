package io.levelwire.gateway.venue;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** An instrument that has a name and is selected. */
public final class VenueInstrument {
    private final long id;
    private final String symbol;
    private final long key;
    private final @Nullable BigDecimal displayFactor;

    // What the VenueOutput last passed on.
    long bid = Prices.NO_NEWS;
    long ask = Prices.NO_NEWS;
    boolean isHalted;
    boolean isUnknown;
    long tradeId;
    long tradePrice = Prices.NO_NEWS;

    VenueInstrument(long id, String symbol, @Nullable BigDecimal displayFactor) {
        this.id = id;
        this.symbol = Symbols.canonical(symbol);
        this.displayFactor = displayFactor;
        key = Symbols.key(symbol);
    }

    /** Returns the venue's number for it. */
    public long id() {
        return id;
    }

    public String symbol() {
        return symbol;
    }

    /** Returns the key of its symbol in ticks. */
    public long key() {
        return key;
    }

    /** Returns what its prices on the wire are multiplied by, if its row or its definition says. */
    public @Nullable BigDecimal displayFactor() {
        return displayFactor;
    }

    boolean hasPrice() {
        return tradePrice != Prices.NO_NEWS || bid != Prices.NO_NEWS || ask != Prices.NO_NEWS;
    }
}
