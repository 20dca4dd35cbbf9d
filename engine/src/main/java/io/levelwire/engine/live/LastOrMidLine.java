package io.levelwire.engine.live;

import org.jspecify.annotations.Nullable;

/**
 * The {@code last-or-mid} rule of B3's BDRX: the latest trade since the previous calculation point, else the midpoint
 * of the present book if it is valid, else the day's latest trade, else the carried price.
 */
final class LastOrMidLine extends PriceLine {
    private final TradeWindow window;
    private boolean tradedInWindow;

    /** The next line that traded in this window. */
    @Nullable
    LastOrMidLine nextTraded;

    LastOrMidLine(long key, Board board, Pricing pricing, TradeWindow window) {
        super(key, board, pricing);
        this.window = window;
    }

    @Override
    void onTrade(long price, long nowNs) {
        lastTrade = 2 * price;
        if (!tradedInWindow) {
            tradedInWindow = true;
            window.add(this, nowNs);
        }
        observe(lastTrade, nowNs);
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        if (twiceMidpoint() != NONE) {
            observe(tradedInWindow ? lastTrade : twiceMidpoint(), nowNs);
        } else {
            moveTo(lastTrade);
            tellWatchers();
        }
    }

    /** A point has passed, so the trades before it no longer outrank the book. */
    void onWindowEnd() {
        tradedInWindow = false;
        if (twiceMidpoint() != NONE) {
            moveTo(twiceMidpoint());
        }
    }
}
