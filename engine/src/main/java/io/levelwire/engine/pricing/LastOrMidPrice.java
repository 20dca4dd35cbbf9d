package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import org.jspecify.annotations.Nullable;

/**
 * The {@code last-or-mid} rule of B3's BDRX: the latest trade since the previous dissemination cycle, else the midpoint
 * of the present book if it is valid, else the day's latest trade, else the carried price.
 */
final class LastOrMidPrice extends ConstituentPrice {
    private final TradeWindow window;

    /** The present book's midpoint, if it is valid and has passed the band. */
    private long midpoint = NONE;

    private long midpointInput;

    /** Its place among the prices that have traded since the previous cycle, from 1; or 0. */
    int placeInWindow;

    /** The price that traded before it in this window. */
    @Nullable
    LastOrMidPrice nextTraded;

    LastOrMidPrice(long key, IntradayState intraday, PricingRule pricing, TradeWindow window) {
        super(key, intraday, pricing);
        this.window = window;
    }

    @Override
    void onTrade(long price, long nowNs) {
        if (isCredible(2 * price)) {
            traded(2 * price);
            if (placeInWindow == 0) {
                enterWindow(nowNs);
            }
            observe(2 * price, nowNs);
        }
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        if (has(Flags.HALTED)) {
            return;
        }
        if (twiceMidpoint() == NONE) {
            midpoint = NONE;
            moveTo(byRule());
            notifyListeners();
        } else if (isCredible(twiceMidpoint())) {
            midpoint = twiceMidpoint();
            midpointInput = intraday.input();
            observe(byRule(), nowNs);
        }
    }

    @Override
    void onBust() {
        moveTo(byRule());
    }

    void enterWindow(long nowNs) {
        placeInWindow = window.add(this, nowNs);
    }

    /** A cycle has passed, so the trades before it no longer outrank the book. */
    void onWindowEnd() {
        placeInWindow = 0;
        if (!has(Flags.HALTED)) {
            moveTo(byRule());
        }
    }

    @Override
    long quoteInput() {
        return takesTrade() ? 0 : midpointInput;
    }

    @Override
    boolean restsOnBook() {
        return !takesTrade();
    }

    private boolean takesTrade() {
        return (placeInWindow != 0 && lastTrade() != NONE) || midpoint == NONE;
    }

    private long byRule() {
        return takesTrade() ? lastTrade() : midpoint;
    }

    @Override
    void save(StateWriter out) {
        super.save(out);
        out.integer(midpoint).integer(midpointInput).integer(placeInWindow);
    }

    @Override
    void restore(StateReader in) {
        super.restore(in);
        midpoint = in.integer();
        midpointInput = in.integer();
        placeInWindow = in.small();
    }
}
