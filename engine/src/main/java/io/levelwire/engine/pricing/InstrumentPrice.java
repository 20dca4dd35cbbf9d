package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import org.jspecify.annotations.Nullable;

/**
 * One way of reading one instrument's ticks for one day. Indices that read an instrument the same way share one of
 * these, so a price rule runs once per tick however many indices hold the instrument.
 */
abstract class InstrumentPrice {
    /** No price: an empty side of the book, or a day without a trade so far. */
    static final long NONE = Prices.WITHDRAWN;

    /** The flags that a new price takes away. */
    private static final int UNTIL_NEXT_PRICE = Flags.CARRIED | Flags.STALE | Flags.GAP | Flags.SUSPECT;

    /** The flags of a price that is not expected to be recent. */
    private static final int AGELESS = Flags.CARRIED | Flags.STALE | Flags.HALTED | Flags.OVERRIDDEN;

    final long key;
    final IntradayState intraday;
    private final long maxAgeNs;

    /** The next price of the same instrument on the {@link TickRouter}. */
    @Nullable
    InstrumentPrice next;

    private int flags = Flags.CARRIED;
    private long updatedNs;
    private long bid = NONE;
    private long ask = NONE;

    InstrumentPrice(long key, IntradayState intraday, long maxAgeNs) {
        this.key = key;
        this.intraday = intraday;
        this.maxAgeNs = maxAgeNs;
    }

    abstract void onTrade(long price, long nowNs);

    abstract void onQuote(long bid, long ask, long nowNs);

    /** Returns what tells this way of reading the instrument from others, in saved state. */
    abstract String stateId();

    void onHalt(boolean halted, long nowNs) {}

    /** Called after the flags have changed. */
    void onFlagChange(int before) {}

    /** Returns when the price in use was last set or confirmed. */
    long updatedNs() {
        return updatedNs;
    }

    void setUpdatedNs(long timeNs) {
        updatedNs = timeNs;
    }

    /** Tells those who have asked that the price or its flags may have changed. */
    void notifyListeners() {}

    /** Returns the {@link PriceTable}'s route for its trades, or 0 if they must come to {@link #onTrade}. */
    long route() {
        return 0;
    }

    /** Returns the {@link Flags} that say why the price is not simply fresh. */
    final int flags() {
        return flags;
    }

    final boolean has(int flag) {
        return (flags & flag) != 0;
    }

    final void setFlag(int flag, boolean on) {
        int before = flags;
        flags = on ? flags | flag : flags & ~flag;
        if (flags != before) {
            onFlagChange(before);
            if (!has(AGELESS)) {
                intraday.checkAgesAt(updatedNs() + maxAgeNs);
            }
        }
    }

    final void updateBook(long newBid, long newAsk) {
        bid = newBid == Prices.NO_NEWS ? bid : newBid;
        ask = newAsk == Prices.NO_NEWS ? ask : newAsk;
    }

    /** Returns bid + ask if both sides exist and are not crossed, else {@link #NONE}. */
    final long twiceMidpoint() {
        return bid != NONE && ask != NONE && bid <= ask ? bid + ask : NONE;
    }

    /** Notes that the price in use was just set or confirmed. */
    final void refresh(long nowNs) {
        setUpdatedNs(nowNs);
        if (flags != 0) {
            setFlag(UNTIL_NEXT_PRICE, false);
        }
    }

    /** Marks the price stale if it has reached its age limit. Returns when it will, or {@link EngineClock#NEVER}. */
    final long age(long nowNs) {
        if (!has(AGELESS) && nowNs - updatedNs() >= maxAgeNs) {
            setFlag(Flags.STALE, true);
        }
        return has(AGELESS) ? EngineClock.NEVER : updatedNs() + maxAgeNs;
    }

    /** Flags a price of today's that is no newer than a lost tick. */
    final void flagGapUpTo(long timeNs) {
        if (!has(Flags.CARRIED) && updatedNs() <= timeNs) {
            setFlag(Flags.GAP, true);
        }
    }

    void save(StateWriter out) {
        out.integer(flags).integer(updatedNs()).integer(bid).integer(ask);
    }

    /** Takes over what the day's ticks did to a price of an earlier intraday state. */
    void restore(StateReader in) {
        int before = flags;
        flags = in.small();
        setUpdatedNs(in.integer());
        bid = in.integer();
        ask = in.integer();
        onFlagChange(before);
    }
}
