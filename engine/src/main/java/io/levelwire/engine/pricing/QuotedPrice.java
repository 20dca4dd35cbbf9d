package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/**
 * A price that quotes alone set. A trade ends a halt, and is kept for a close that falls back on it. All that a quote
 * changes is in the {@link FanOut}, where {@link QuoteRoutes} can reach it.
 */
abstract class QuotedPrice extends ConstituentPrice {
    private static final QuotedPrice[] NO_PRICES = {};

    /** Its record in the {@link JointQuotes}. */
    int jointRecord = JointQuotes.NONE;

    /** The prices that share that record, itself included. */
    QuotedPrice[] joined = NO_PRICES;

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
        return cell(FanOut.QUOTE_INPUT);
    }

    @Override
    final long ruled() {
        return cell(FanOut.RULED);
    }

    @Override
    final void setRuled(long price) {
        setCell(FanOut.RULED, price);
    }

    @Override
    final long side(boolean isBid) {
        return cell(isBid ? FanOut.BID : FanOut.ASK);
    }

    @Override
    final int bookFlags() {
        return (int) cell(FanOut.BOOK_FLAGS);
    }

    @Override
    final void setBook(long bid, long ask, int flags) {
        setCell(FanOut.BID, bid);
        setCell(FanOut.ASK, ask);
        setCell(FanOut.BOOK_FLAGS, flags);
    }

    final void join(int record, QuotedPrice[] prices) {
        jointRecord = record;
        joined = prices;
    }

    @Override
    final void beforeCell(int column) {
        boolean isOfTrades =
                column == FanOut.LAST_TRADE || column == FanOut.PREVIOUS_TRADE || column == FanOut.TRADE_INPUT;
        if (!isOfTrades) {
            writeBack();
        }
    }

    /** Brings its run up to date. */
    final void writeBack() {
        if (jointRecord != JointQuotes.NONE) {
            intraday.fanOut.jointQuotes.writeBack(jointRecord, joined);
        }
    }

    /** Takes a price from the quote in hand, if it passes the band. */
    final void takeQuoted(long price, long nowNs) {
        if (isCredible(price)) {
            setCell(FanOut.QUOTE_INPUT, intraday.input());
            observe(price, nowNs);
        }
    }

    @Override
    void save(StateWriter out) {
        super.save(out.integer(quoteInput()));
    }

    @Override
    void restore(StateReader in) {
        setCell(FanOut.QUOTE_INPUT, in.integer());
        super.restore(in);
    }
}
