package io.levelwire.engine.output;

import static io.levelwire.engine.output.SeriesTable.HIGH;
import static io.levelwire.engine.output.SeriesTable.KEY;
import static io.levelwire.engine.output.SeriesTable.LEVEL;
import static io.levelwire.engine.output.SeriesTable.LOW;
import static io.levelwire.engine.output.SeriesTable.OPEN;
import static io.levelwire.engine.output.SeriesTable.PREVIOUS_CLOSE;
import static io.levelwire.engine.output.SeriesTable.STATUS_FIELDS;
import static io.levelwire.engine.output.SeriesTable.TIME_NS;

import io.levelwire.codecs.sbe.DayRangeEncoder;
import io.levelwire.codecs.sbe.DirectoryEncoder;
import io.levelwire.codecs.sbe.FlagsEncoder;
import io.levelwire.codecs.sbe.IndexCloseEncoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/** A level as it goes on the wire: a row of a {@link SeriesTable}, updated in place so that publishing allocates nothing. */
public final class PublishedLevel {
    /** Stands for no level. */
    public static final long NONE = Long.MIN_VALUE;

    /** Where its row begins. */
    public final int row;

    final SeriesTable table;

    private final short decimals;
    private Status status = Status.NULL_VAL;
    private int flags;
    private int tradedShare;

    public PublishedLevel(SeriesTable table, long index, int decimals) {
        this.table = table;
        this.decimals = (short) decimals;
        row = table.add();
        setCell(KEY, index);
        setCell(LEVEL, NONE);
        startDay(NONE);
    }

    long timeNs() {
        return cell(TIME_NS);
    }

    public long level() {
        return cell(LEVEL);
    }

    public Status status() {
        return status;
    }

    public int flags() {
        return flags;
    }

    public int tradedShare() {
        return tradedShare;
    }

    /** Measures the change from a corrected close, if it was measured from the one that this replaces. */
    public void correctPreviousClose(long replaced, long corrected) {
        if (cell(PREVIOUS_CLOSE) == replaced) {
            setCell(PREVIOUS_CLOSE, corrected);
        }
    }

    /** Changes everything but the day's range. */
    public void set(long nowNs, long newLevel, Status newStatus, int newFlags, int newTradedShare) {
        setCell(TIME_NS, nowNs);
        setCell(LEVEL, newLevel);
        status = newStatus;
        tradedShare = newTradedShare;
        setFlags(newFlags);
    }

    /** Changes the flags of the level that was last published. */
    public void setFlags(int newFlags) {
        flags = newFlags;
        setCell(STATUS_FIELDS, LevelsMessage.statusFields(decimals, status, flags, tradedShare));
    }

    /** Forgets the range, and measures the change from another close. */
    public void startDay(long close) {
        setCell(OPEN, NONE);
        setCell(HIGH, NONE);
        setCell(LOW, NONE);
        setCell(PREVIOUS_CLOSE, close);
    }

    /** Counts the present level in the day's open, high and low. */
    public void extendRange() {
        long level = level();
        if (cell(OPEN) == NONE) {
            setCell(OPEN, level);
            setCell(LOW, level);
        }
        setCell(HIGH, Math.max(cell(HIGH), level));
        setCell(LOW, Math.min(cell(LOW), level));
    }

    public void put(DirectoryEncoder.EntriesEncoder out) {
        out.index(cell(KEY)).time(timeNs()).level(level()).decimals(decimals).status(status);
        put(out.tradedShare(tradedShare).flags(), out.day());
    }

    public void put(IndexCloseEncoder out) {
        out.index(cell(KEY)).level(level()).decimals(decimals).status(status);
        put(out.tradedShare(tradedShare).flags(), out.day());
    }

    static long change(long level, long previousClose) {
        return level == NONE || previousClose == NONE ? NONE : level - previousClose;
    }

    private void put(FlagsEncoder flagsOut, DayRangeEncoder range) {
        // The generated encoder has no setter for all the bits at once.
        flagsOut.buffer().putShort(flagsOut.offset(), (short) flags, FlagsEncoder.BYTE_ORDER);
        range.open(cell(OPEN)).high(cell(HIGH)).low(cell(LOW)).change(change(level(), cell(PREVIOUS_CLOSE)));
    }

    private long cell(int column) {
        return table.cells[row + column];
    }

    private void setCell(int column, long value) {
        table.cells[row + column] = value;
    }

    public void save(StateWriter out) {
        out.integer(timeNs())
                .integer(level())
                .integer(status.value())
                .integer(flags)
                .integer(tradedShare);
        out.integer(cell(OPEN)).integer(cell(HIGH)).integer(cell(LOW)).integer(cell(PREVIOUS_CLOSE));
    }

    public void restore(StateReader in) {
        set(in.integer(), in.integer(), Status.get((short) in.small()), in.small(), in.small());
        setCell(OPEN, in.integer());
        setCell(HIGH, in.integer());
        setCell(LOW, in.integer());
        setCell(PREVIOUS_CLOSE, in.integer());
    }
}
