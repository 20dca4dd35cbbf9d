package io.levelwire.engine.live;

/** The {@code mid} rule: the day's latest valid midpoint, else the carried price. */
final class MidLine extends PriceLine {
    MidLine(long key, Board board, Pricing pricing) {
        super(key, board, pricing);
    }

    @Override
    void onTrade(long price, long nowNs) {
        lastTrade = 2 * price;
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        long midpoint = twiceMidpoint();
        if (midpoint != NONE) {
            observe(midpoint, nowNs);
        }
    }
}
