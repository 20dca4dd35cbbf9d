package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/** The {@code mid} rule: the day's latest valid midpoint, else the carried price. Quotes in a halt set no price. */
final class MidpointPrice extends ConstituentPrice {
    private long midpointInput;

    MidpointPrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing);
    }

    @Override
    void onTrade(long price, long nowNs) {
        boolean wasHalted = has(Flags.HALTED);
        traded(2 * price);
        if (wasHalted) {
            notifyListeners();
        }
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        long midpoint = twiceMidpoint();
        if (midpoint != NONE && !has(Flags.HALTED) && isCredible(midpoint)) {
            midpointInput = intraday.input();
            observe(midpoint, nowNs);
        }
    }

    @Override
    void onBust() {}

    @Override
    boolean restsOnBook() {
        return true;
    }

    @Override
    long midpointInput() {
        return midpointInput;
    }

    @Override
    void save(StateWriter out) {
        super.save(out.integer(midpointInput));
    }

    @Override
    void restore(StateReader in) {
        midpointInput = in.integer();
        super.restore(in);
    }
}
