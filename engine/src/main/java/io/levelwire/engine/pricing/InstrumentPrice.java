package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.BookState;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One way of reading one instrument's ticks for one day. Indices that read an instrument the same way share one of
 * these, so a price rule runs once per tick however many indices hold the instrument.
 */
abstract class InstrumentPrice {
    /** No price: an empty side of the book, or a day without a trade so far. */
    static final long NONE = Prices.WITHDRAWN;

    /** The flags that a new price takes away. */
    private static final int UNTIL_NEXT_PRICE = Flags.CARRIED | Flags.STALE | Flags.GAP | Flags.SUSPECT | Flags.OUTAGE;

    /** The flags of a price that is not expected to be recent. */
    private static final int AGELESS = Flags.CARRIED | Flags.STALE | Flags.HALTED | Flags.OVERRIDDEN;

    /** No flag of the wire: it shows as {@link Flags#GAP}, and a new price does not take it away. */
    private static final int BOOK_UNKNOWN = 1 << (Short.SIZE - 1);

    /** A tick that comes this long after its stamp is stale, whatever age the index allows. */
    private static final long MAX_DELAY_NS = TimeUnit.HOURS.toNanos(1);

    /** What the flags of a trade, a bid or an ask take in saved state. */
    private static final int PART_BITS = 12;

    private static final int PART_MASK = (1 << PART_BITS) - 1;

    /** The first of the {@link #bookFlags} that a subclass may use. */
    static final int OWN_BOOK_FLAG = 1 << (2 * PART_BITS);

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

    // The flags that a price has if it rests on the latest trade, bid or ask. One of them can be renewed without the
    // others.
    private int tradeFlags;
    private int bookFlags;

    /** Those of the trade before the latest, which a bust brings back. */
    private int previousTradeFlags;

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

    /** Takes back the latest trade, if it is at this price of the wire. */
    void bustAt(long price) {}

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
        return (flags & BOOK_UNKNOWN) == 0 ? flags : (flags & ~BOOK_UNKNOWN) | Flags.GAP;
    }

    final boolean has(int flag) {
        return (flags & flag) != 0;
    }

    final void setFlag(int flag, boolean on) {
        int before = flags();
        flags = on ? flags | flag : flags & ~flag;
        if (flags() != before) {
            onFlagChange(before);
            if (!has(AGELESS)) {
                intraday.checkAgesAt(updatedNs() + maxAgeNs);
            }
        }
    }

    final void updateBook(long newBid, long newAsk) {
        boolean keepsBid = newBid == Prices.NO_NEWS;
        boolean keepsAsk = newAsk == Prices.NO_NEWS;
        int tickFlags = tickFlags();
        setBook(
                keepsBid ? side(true) : newBid,
                keepsAsk ? side(false) : newAsk,
                bookFlagsOf(keepsBid ? sideFlags(true) : tickFlags, keepsAsk ? sideFlags(false) : tickFlags));
    }

    /** Notes that the tick in hand is the latest trade. */
    final void updateTrade() {
        previousTradeFlags = tradeFlags;
        tradeFlags = tickFlags();
    }

    /** Notes that the trade before the latest counts again. */
    final void revertTrade() {
        tradeFlags |= previousTradeFlags;
        previousTradeFlags = 0;
    }

    final boolean isPreviousTradeFlagged() {
        return previousTradeFlags != 0;
    }

    /** Tells whether the price in use is the book's midpoint, and not the latest trade. */
    boolean restsOnBook() {
        return false;
    }

    /** Returns the flags of the trade or the quotes that the price rests on. */
    int basisFlags() {
        return restsOnBook() ? sideFlags(true) | sideFlags(false) : tradeFlags;
    }

    /** Returns the book's bid or ask, or {@link #NONE}. */
    long side(boolean isBid) {
        return isBid ? bid : ask;
    }

    final int sideFlags(boolean isBid) {
        return (isBid ? bookFlags() : bookFlags() >>> PART_BITS) & PART_MASK;
    }

    /** Returns the flags of the bid, and above them those of the ask. */
    int bookFlags() {
        return bookFlags;
    }

    void setBook(long newBid, long newAsk, int newFlags) {
        bid = newBid;
        ask = newAsk;
        bookFlags = newFlags;
    }

    final void setBookFlags(int newFlags) {
        setBook(side(true), side(false), newFlags);
    }

    private static int bookFlagsOf(int bidFlags, int askFlags) {
        return bidFlags | askFlags << PART_BITS;
    }

    /** Returns bid + ask if both sides exist and are not crossed, else {@link #NONE}. */
    final long twiceMidpoint() {
        long bestBid = side(true);
        long bestAsk = side(false);
        return bestBid != NONE && bestAsk != NONE && bestBid <= bestAsk ? bestBid + bestAsk : NONE;
    }

    /** Notes that the price in use was just set or confirmed. */
    final void refresh(long nowNs) {
        long ageNs = TickCaveat.ageNs(intraday.router().caveat());
        int kept = basisFlags() | tickFlags();
        setUpdatedNs(nowNs - ageNs);
        if ((flags | kept) != 0) {
            setFlag(kept, true);
            setFlag(UNTIL_NEXT_PRICE & ~kept, false);
        }
        if (ageNs != 0 && !has(AGELESS)) {
            intraday.checkAgesAt(updatedNs() + maxAgeNs);
        }
    }

    private int tickFlags() {
        long caveat = intraday.router().caveat();
        return caveat == 0
                ? 0
                : TickCaveat.flags(caveat)
                        | (TickCaveat.ageNs(caveat) >= Math.min(maxAgeNs, MAX_DELAY_NS) ? Flags.STALE : 0);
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

    /** Flags the price while its feed does not know the book. After a rebuild, each part keeps the flag until it is renewed. */
    void onBookState(BookState state) {
        boolean isUnknown = state == BookState.UNKNOWN;
        if (isUnknown != has(BOOK_UNKNOWN)) {
            if (state == BookState.REBUILT && !has(Flags.CARRIED)) {
                tradeFlags |= Flags.GAP;
                setBookFlags(bookFlags() | bookFlagsOf(Flags.GAP, Flags.GAP));
                setFlag(Flags.GAP, true);
            }
            setFlag(BOOK_UNKNOWN, isUnknown);
            notifyListeners();
        }
    }

    /** Flags all that the day's ticks have set as from before an outage, or takes that flag away. */
    final void flagOutage(boolean on) {
        int flag = on ? Flags.OUTAGE : 0;
        tradeFlags = (tradeFlags & ~Flags.OUTAGE) | flag;
        previousTradeFlags &= on ? ~0 : ~Flags.OUTAGE;
        setBookFlags((bookFlags() & ~bookFlagsOf(Flags.OUTAGE, Flags.OUTAGE)) | bookFlagsOf(flag, flag));
        setFlag(Flags.OUTAGE, on && !has(Flags.CARRIED));
    }

    void save(StateWriter out) {
        // Under the first rules the parts have no flags, so the bytes are the first release's.
        long parts = (((long) previousTradeFlags << PART_BITS | sideFlags(false)) << PART_BITS | sideFlags(true))
                        << PART_BITS
                | tradeFlags;
        out.integer(parts << Short.SIZE | flags)
                .integer(updatedNs())
                .integer(side(true))
                .integer(side(false));
    }

    /** Takes over what the day's ticks did to a price of an earlier intraday state. */
    void restore(StateReader in) {
        int before = flags();
        long saved = in.integer();
        flags = (char) saved;
        tradeFlags = part(saved, 0);

        previousTradeFlags = part(saved, 3);
        setUpdatedNs(in.integer());
        setBook(in.integer(), in.integer(), bookFlagsOf(part(saved, 1), part(saved, 2)));
        onFlagChange(before);
    }

    /** Does the same, but keeps what it has from a carried price that no tick has replaced: that may have been corrected. */
    void restoreTicks(StateReader in) {
        restore(in);
    }

    private static int part(long saved, int number) {
        return (int) (saved >>> (Short.SIZE + number * PART_BITS)) & PART_MASK;
    }
}
