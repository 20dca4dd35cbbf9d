package io.levelwire.engine.live;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.time.Clock;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One way of reading one instrument's ticks for one day. Indices that read an instrument the same way share its line,
 * so a price rule runs once per tick however many indices hold the instrument.
 */
abstract class Line {
    /** No price: an empty side of the book, or a day without a trade so far. */
    static final long NONE = Prices.WITHDRAWN;

    private static final Runnable[] NOBODY = {};

    final long key;
    final Board board;
    private final long maxAgeNs;

    /** The next line of the same instrument on the {@link Tape}. */
    @Nullable
    Line next;

    /** 0 while the price is fresh, else the one of {@link Flags} that says why not. */
    int flag = Flags.CARRIED;

    private long updatedNs;
    private long bid = NONE;
    private long ask = NONE;
    private Runnable[] watchers = NOBODY;
    private int watcherCount;

    Line(long key, Board board, long maxAgeNs) {
        this.key = key;
        this.board = board;
        this.maxAgeNs = maxAgeNs;
    }

    abstract void onTrade(long price, long nowNs);

    abstract void onQuote(long bid, long ask, long nowNs);

    /** Called after {@link #flag} has changed. */
    void onFlagChange(int before) {}

    /** Asks to be told whenever the price or its flag may have changed. */
    final void watch(Runnable watcher) {
        if (watcherCount == watchers.length) {
            watchers = Arrays.copyOf(watchers, Math.max(2, watcherCount * 2));
        }
        watchers[watcherCount++] = watcher;
    }

    final void tellWatchers() {
        for (int i = 0; i < watcherCount; i++) {
            watchers[i].run();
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
        updatedNs = nowNs;
        if (flag != 0) {
            setFlag(0);
            board.checkAgesAt(nowNs + maxAgeNs);
        }
    }

    /** Marks the line stale if it has reached its age limit. Returns when it will, or {@link Clock#NEVER}. */
    final long age(long nowNs) {
        if (flag == 0 && nowNs - updatedNs >= maxAgeNs) {
            setFlag(Flags.STALE);
        }
        return flag == 0 ? updatedNs + maxAgeNs : Clock.NEVER;
    }

    final void setFlag(int newFlag) {
        int before = flag;
        flag = newFlag;
        onFlagChange(before);
    }
}
