package io.levelwire.engine.pricing;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/** One currency pair as one {@link LiveFx} reads it: its latest rate or valid midpoint, else its carried fixing. */
final class FxPairRate extends InstrumentPrice {
    private static final double UNITS = 1e12;

    private final LiveFx owner;
    private final String stateId;

    /** NaN while the pair has neither a fixing nor a tick. */
    double rate;

    /** The input that set the rate; 0 while it is carried. */
    long input;

    /** Whether the tick in hand is a quote. Each tick sets it before it is read, so it is not saved. */
    private boolean isQuoted;

    FxPairRate(long key, IntradayState intraday, long maxAgeNs, double carriedRate, LiveFx owner, String stateId) {
        super(key, intraday, maxAgeNs);
        this.rate = carriedRate;
        this.owner = owner;
        this.stateId = stateId;
    }

    boolean hasRate() {
        return !Double.isNaN(rate);
    }

    @Override
    void onTrade(long last, long nowNs) {
        updateTrade();
        isQuoted = false;
        observe(last / UNITS, nowNs);
    }

    @Override
    void onQuote(long bid, long ask, long nowNs) {
        updateBook(bid, ask);
        if (twiceMidpoint() != NONE) {
            isQuoted = true;
            observe(twiceMidpoint() / (2 * UNITS), nowNs);
        }
    }

    @Override
    void onFlagChange(int before) {
        owner.recalculate();
    }

    @Override
    void notifyListeners() {
        owner.notifyListeners();
    }

    @Override
    boolean restsOnBook() {
        return isQuoted;
    }

    private void observe(double newRate, long nowNs) {
        rate = newRate;
        input = intraday.input();
        refresh(nowNs);
        owner.recalculate();
    }

    @Override
    String stateId() {
        return stateId;
    }

    @Override
    void save(StateWriter out) {
        super.save(out.real(rate).integer(input));
    }

    @Override
    void restore(StateReader in) {
        rate = in.real();
        input = in.integer();
        super.restore(in);
    }

    @Override
    void restoreTicks(StateReader in) {
        double carriedRate = rate;
        restore(in);
        if (input == 0) {
            rate = carriedRate;
            owner.recalculate();
        }
    }
}
