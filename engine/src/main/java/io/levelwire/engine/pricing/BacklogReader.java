package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.BookState;

/**
 * Gives a sealed intraday state the ticks that have waited for it in the {@link TickBacklog}, before it is connected.
 * They go through a router of its own, so that no other day sees them twice.
 */
public final class BacklogReader {
    final TickRouter router = new TickRouter();

    /** The input that brought the tick in hand. */
    long input;

    /** How far the intraday state has come, which is behind the engine while ticks wait. */
    long timeNs;

    private final IntradayState intraday;

    public BacklogReader(IntradayState intraday) {
        this.intraday = intraday;
        intraday.backlogReader = this;
        router.connect(intraday, intraday.instrumentPrices());
    }

    /** Goes on with a restored intraday state, which has had the ticks from one place in the backlog up to another. */
    public static BacklogReader after(IntradayState intraday, int from, int to) {
        BacklogReader reader = new BacklogReader(intraday);
        reader.timeNs = intraday.tickRouter.backlog.latestTimeNs(from, to);
        reader.advanceTo(reader.timeNs);
        return reader;
    }

    /** Applies the ticks from one place in the backlog up to another. After the last, it catches up with the engine's time. */
    public void read(int from, int to, long nowNs) {
        for (int place = from; place < to; place++) {
            intraday.tickRouter.backlog.read(place, this);
        }
        if (to == intraday.tickRouter.backlog.size()) {
            advanceTo(nowNs);
        }
    }

    /** Leaves the intraday state ready to be connected. */
    public void close() {
        router.disconnect(intraday, intraday.instrumentPrices());
        intraday.backlogReader = null;
        intraday.endWindowsBy(timeNs);
    }

    void apply(TickBacklog.Kind kind, long key, long last, long bid, long ask, long timeNs, long tickInput) {
        input = tickInput;
        advanceTo(timeNs);
        switch (kind) {
            case TRADE -> router.onTrade(key, last, timeNs, input);
            case TRADE_BEFORE_HALT -> router.onTradeBeforeHalt(key, last, timeNs, input);
            case QUOTE -> router.onQuote(key, bid, ask, timeNs, input);
            case FX_RATE -> router.onFxRate(key, last, bid, ask, timeNs);
            case HALT -> router.onHalt(key, true, timeNs);
            case RESUMPTION -> router.onHalt(key, false, timeNs);
            case BOOK_STATE -> router.onBookState(key, BookState.get((short) last), timeNs);
            case BUST -> router.onBust(key, last, timeNs);
            case LOST_TICKS -> router.flagGapUpTo(timeNs);
            case OUTAGE, NOTHING_LOST -> router.flagOutage(kind == TickBacklog.Kind.OUTAGE, timeNs);
        }
    }

    private void advanceTo(long laterNs) {
        intraday.endWindowsBy(laterNs);
        timeNs = Math.max(timeNs, laterNs);
    }
}
