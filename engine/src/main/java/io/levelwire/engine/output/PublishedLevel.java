package io.levelwire.engine.output;

import io.levelwire.codecs.sbe.DayRangeEncoder;
import io.levelwire.codecs.sbe.DirectoryEncoder;
import io.levelwire.codecs.sbe.FlagsEncoder;
import io.levelwire.codecs.sbe.IndexCloseEncoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/** A level as it goes on the wire. Its owner updates it in place, so that publishing allocates nothing. */
public final class PublishedLevel {
    /** Stands for no level. */
    public static final long NONE = Long.MIN_VALUE;

    final long index;
    final byte decimals;
    private long timeNs;
    private long level = NONE;

    private int flags;
    private int tradedShare;
    byte status = (byte) Status.NULL_VAL.value();
    long open = NONE;
    long high = NONE;
    long low = NONE;
    private long previousClose = NONE;

    public PublishedLevel(long index, int decimals) {
        this.index = index;
        this.decimals = (byte) decimals;
    }

    long timeNs() {
        return timeNs;
    }

    public long level() {
        return level;
    }

    public Status status() {
        return Status.get((short) Byte.toUnsignedInt(status));
    }

    public int flags() {
        return flags;
    }

    public int tradedShare() {
        return tradedShare;
    }

    /** Measures the change from a corrected close, if it was measured from the one that this replaces. */
    public void correctPreviousClose(long replaced, long corrected) {
        previousClose = previousClose == replaced ? corrected : previousClose;
    }

    /** Changes everything but the day's range. */
    public void set(long nowNs, long newLevel, Status newStatus, int newFlags, int newTradedShare) {
        timeNs = nowNs;
        level = newLevel;
        status = (byte) newStatus.value();
        flags = newFlags;
        tradedShare = newTradedShare;
    }

    /** Changes the flags of the level that was last published. */
    public void setFlags(int newFlags) {
        flags = newFlags;
    }

    /** Forgets the range, and measures the change from another close. */
    public void startDay(long close) {
        open = NONE;
        high = NONE;
        low = NONE;
        previousClose = close;
    }

    /** Counts the present level in the day's open, high and low. */
    public void extendRange() {
        high = Math.max(high, level);
        low = open == NONE ? level : Math.min(low, level);
        open = open == NONE ? level : open;
    }

    /** Returns the change from the previous close. */
    long change() {
        return level == NONE || previousClose == NONE ? NONE : level - previousClose;
    }

    public void put(DirectoryEncoder.EntriesEncoder out) {
        put(
                out.index(index)
                        .time(timeNs)
                        .level(level)
                        .decimals(decimals)
                        .status(status())
                        .tradedShare(tradedShare)
                        .flags(),
                out.day());
    }

    public void put(IndexCloseEncoder out) {
        put(
                out.index(index)
                        .level(level)
                        .decimals(decimals)
                        .status(status())
                        .tradedShare(tradedShare)
                        .flags(),
                out.day());
    }

    private void put(FlagsEncoder flagsOut, DayRangeEncoder range) {
        // The generated encoder has no setter for all the bits at once.
        flagsOut.buffer().putShort(flagsOut.offset(), (short) flags, FlagsEncoder.BYTE_ORDER);
        range.open(open).high(high).low(low).change(change());
    }

    public void save(StateWriter out) {
        out.integer(timeNs)
                .integer(level)
                .integer(status().value())
                .integer(flags)
                .integer(tradedShare);
        out.integer(open).integer(high).integer(low).integer(previousClose);
    }

    public void restore(StateReader in) {
        set(in.integer(), in.integer(), Status.get((short) in.small()), in.small(), in.small());
        open = in.integer();
        high = in.integer();
        low = in.integer();
        previousClose = in.integer();
    }
}
