package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;

/** The {@code mid} rule: the day's latest valid midpoint, else the carried price. Quotes in a halt set no price. */
final class MidpointPrice extends QuotedPrice {
    MidpointPrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing);
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        long midpoint = twiceMidpoint();
        if (midpoint != NONE && !has(Flags.HALTED)) {
            takeQuoted(midpoint, nowNs);
        }
    }

    @Override
    boolean restsOnBook() {
        return true;
    }
}
