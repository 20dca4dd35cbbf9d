package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.refdata.PriceObservation;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/**
 * The {@code bid} and {@code ask} rules: the day's latest price of one side, else the carried price. A side that is
 * withdrawn keeps its last price, which goes on ageing. The other side neither renews it nor, by crossing it, voids it.
 */
final class BookSidePrice extends QuotedPrice {
    private final boolean isBid;

    BookSidePrice(long key, IntradayState intraday, PricingRule pricing) {
        super(key, intraday, pricing);
        isBid = pricing.rule() == PriceRule.BID;
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        if ((isBid ? bid : ask) == Prices.NO_NEWS && !awaitsResumption()) {
            return;
        }
        updateBook(bid, ask);
        setAwaitsResumption(has(Flags.HALTED));
        long side = side(isBid);
        if (side != NONE && !awaitsResumption()) {
            takeQuoted(2 * side, nowNs);
        }
    }

    @Override
    int basisFlags() {
        return sideFlags(isBid);
    }

    @Override
    PriceObservation.Basis quoteBasis() {
        return isBid ? PriceObservation.Basis.BID : PriceObservation.Basis.ASK;
    }

    @Override
    void save(StateWriter out) {
        super.save(out.integer(awaitsResumption() ? 1 : 0));
    }

    @Override
    void restore(StateReader in) {
        boolean awaits = in.integer() != 0;
        super.restore(in);
        setAwaitsResumption(awaits);
    }

    /** Tells whether its side was last quoted in a halt. As for a midpoint, the first quote after the halt brings that in. */
    private boolean awaitsResumption() {
        return (bookFlags() & OWN_BOOK_FLAG) != 0;
    }

    private void setAwaitsResumption(boolean awaits) {
        setBookFlags(awaits ? bookFlags() | OWN_BOOK_FLAG : bookFlags() & ~OWN_BOOK_FLAG);
    }
}
