package io.levelwire.engine.live;

import io.levelwire.codecs.wire.Flags;

/** The {@code mid} rule: the day's latest valid midpoint, else the carried price. Quotes in a halt set no price. */
final class MidLine extends PriceLine {
    MidLine(long key, Board board, Pricing pricing) {
        super(key, board, pricing);
    }

    @Override
    void onTrade(long price, long nowNs) {
        boolean wasHalted = has(Flags.HALTED);
        traded(2 * price);
        if (wasHalted) {
            tellWatchers();
        }
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        long midpoint = twiceMidpoint();
        if (midpoint != NONE && !has(Flags.HALTED) && isCredible(midpoint)) {
            observe(midpoint, nowNs);
        }
    }

    @Override
    void onBust() {}
}
