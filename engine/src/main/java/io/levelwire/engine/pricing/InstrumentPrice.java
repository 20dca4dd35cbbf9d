package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.engine.time.EngineClock;
import java.util.Arrays;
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

    static final LevelChangeListener[] NO_LISTENERS = {};

    final long key;
    final IntradayState intraday;
    private final long maxAgeNs;

    /** The next price of the same instrument on the {@link TickRouter}. */
    @Nullable
    InstrumentPrice next;

    /** Its row, which is laid out as in the {@link PriceTable}, and is there while it is its instrument's first price. */
    private long[] cells = new long[PriceTable.ROW];

    private int row;
    private final long[] ownRow = cells;

    private int flags = Flags.CARRIED;
    private long bid = NONE;
    private long ask = NONE;
    private LevelChangeListener[] listeners = NO_LISTENERS;
    private int listenerCount;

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

    /** Returns the {@link PriceTable}'s route for its trades, or 0 if they must come to {@link #onTrade}. */
    long route() {
        return 0;
    }

    /** Ends the building of the day. */
    final void seal() {
        listeners = listenerCount == listeners.length ? listeners : Arrays.copyOf(listeners, listenerCount);
    }

    final long cell(int column) {
        return cells[row + column];
    }

    final void setCell(int column, long value) {
        cells[row + column] = value;
    }

    /** Keeps its state in another row from now on. */
    final void moveToRow(long[] newCells, int newRow) {
        for (int column = PriceTable.PRICE; column < PriceTable.ROW; column++) {
            newCells[newRow + column] = cell(column);
        }
        cells = newCells;
        row = newRow;
        setCell(PriceTable.ROUTE, route());
    }

    final void leaveTable() {
        moveToRow(ownRow, 0);
    }

    /** Returns when the price in use was last set or confirmed. */
    final long updatedNs() {
        return cell(PriceTable.UPDATED_NS);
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
            setCell(PriceTable.ROUTE, route());
            onFlagChange(before);
            if (!has(AGELESS)) {
                intraday.checkAgesAt(updatedNs() + maxAgeNs);
            }
        }
    }

    /** Asks to be told whenever the price or its flags may have changed. */
    final void addListener(LevelChangeListener listener) {
        if (listenerCount == listeners.length) {
            listeners = Arrays.copyOf(listeners, Math.max(2, listenerCount * 2));
        }
        listeners[listenerCount++] = listener;
    }

    final LevelChangeListener[] listeners() {
        return listeners;
    }

    final void notifyListeners() {
        for (int i = 0; i < listenerCount; i++) {
            listeners[i].onLevelChange();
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
        setCell(PriceTable.UPDATED_NS, nowNs);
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
        setCell(PriceTable.UPDATED_NS, in.integer());
        bid = in.integer();
        ask = in.integer();
        onFlagChange(before);
    }
}
