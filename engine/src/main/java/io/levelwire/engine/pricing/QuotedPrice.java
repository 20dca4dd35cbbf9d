package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/** A price that quotes alone set. A trade ends a halt, and is kept for a close that falls back on it. */
abstract class QuotedPrice extends ConstituentPrice {
    private long quoteInput;

    QuotedPrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing);
    }

    @Override
    final void onTrade(long price, long nowNs) {
        boolean wasHalted = has(Flags.HALTED);
        traded(2 * price);
        if (wasHalted) {
            notifyListeners();
        }
    }

    @Override
    final void onBust() {}

    @Override
    final long quoteInput() {
        return quoteInput;
    }

    /** Takes a price from the quote in hand, if it passes the band. */
    final void takeQuoted(long price, long nowNs) {
        if (isCredible(price)) {
            quoteInput = intraday.input();
            observe(price, nowNs);
        }
    }

    @Override
    void save(StateWriter out) {
        super.save(out.integer(quoteInput));
    }

    @Override
    void restore(StateReader in) {
        quoteInput = in.integer();
        super.restore(in);
    }
}
