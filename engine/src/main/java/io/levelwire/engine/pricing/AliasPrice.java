package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.BookState;

/** Passes ticks on to a price that goes by another symbol, as {@code ESH4} does to {@code ESH2024}. */
final class AliasPrice extends InstrumentPrice {
    private final InstrumentPrice target;

    AliasPrice(long key, InstrumentPrice target) {
        super(key, target.intraday, 0);
        this.target = target;
    }

    @Override
    void onTrade(long price, long nowNs) {
        target.onTrade(price, nowNs);
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        target.onQuote(bid, ask, nowNs);
    }

    @Override
    void onHalt(boolean halted, long nowNs) {
        target.onHalt(halted, nowNs);
    }

    @Override
    void onBookState(BookState state) {
        target.onBookState(state);
    }

    @Override
    void bustAt(long price) {
        target.bustAt(price);
    }

    @Override
    String stateId() {
        return "alias";
    }
}
