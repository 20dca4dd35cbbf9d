package io.levelwire.engine.pricing;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/**
 * The ticks that come while a day is being built. They have reached every day that is trading, and reach the new one
 * through a {@link BacklogReader} before it opens, each with its own time and input.
 *
 * <p>A tick is a row of {@code kind, key, last, bid, ask, time, input}. Rows lie in blocks, which each slice
 * {@linkplain #reserve reserves} ahead of the ticks, so a tick makes no garbage. They are given back once no day waits.
 */
public final class TickBacklog {
    /** One for each way in which the {@link TickRouter} takes news. Snapshots hold the ordinals. */
    enum Kind {
        TRADE,
        TRADE_BEFORE_HALT,
        QUOTE,
        FX_RATE,
        HALT,
        RESUMPTION,
        LOST_TICKS,
        OUTAGE,
        NOTHING_LOST,
        BOOK_STATE,
        BUST
    }

    private static final Kind[] KINDS = Kind.values();
    private static final int ROW = 7;
    private static final int ROWS_PER_BLOCK = 1024;

    /** More than come between two slices. */
    private static final int SPARE_ROWS = 32 * ROWS_PER_BLOCK;

    private final List<long[]> blocks = new ArrayList<>();
    private LongSupplier inputInHand = () -> 0;
    private Runnable onFull = () -> {};
    private int limit;
    private int rows;
    private int waitingDays;

    /** The {@link TickCaveat} of the tick in hand. A row has it above its kind. */
    long caveat;

    TickBacklog() {}

    /** Sets where the numbers of inputs come from, and whom to tell once it holds a number of ticks. */
    public void configure(LongSupplier inputs, int maxTicks, Runnable whenFull) {
        inputInHand = inputs;
        limit = maxTicks;
        onFull = whenFull;
    }

    /** Keeps the ticks from now on for one more day, and returns the place of the first. */
    public int hold() {
        waitingDays++;
        return rows;
    }

    /** Stops keeping ticks for one of the days. */
    public void release() {
        if (--waitingDays == 0) {
            rows = 0;
            blocks.clear();
        }
    }

    /** Makes room for the ticks that come before the next slice, if a day is waiting. */
    public void reserve() {
        if (isHolding()) {
            makeRoom(Math.min(limit, rows + SPARE_ROWS));
        }
    }

    /** Tells whether any day is waiting. */
    public boolean isHolding() {
        return waitingDays > 0;
    }

    /** Returns how many ticks it holds. */
    public int size() {
        return rows;
    }

    /** Keeps a tick if a day is waiting for it. */
    @SuppressWarnings("EnumOrdinal") // A row holds only numbers.
    void offer(Kind kind, long key, long last, long bid, long ask, long timeNs) {
        if (isHolding()) {
            add(caveat << Byte.SIZE | kind.ordinal(), key, last, bid, ask, timeNs, inputInHand.getAsLong());
            if (rows == limit) {
                onFull.run();
            }
        }
    }

    private void add(long kind, long key, long last, long bid, long ask, long timeNs, long number) {
        makeRoom(rows + 1);
        long[] block = blocks.get(rows / ROWS_PER_BLOCK);
        int at = rows++ % ROWS_PER_BLOCK * ROW;
        block[at] = kind;
        block[at + 1] = key;
        block[at + 2] = last;
        block[at + 3] = bid;
        block[at + 4] = ask;
        block[at + 5] = timeNs;
        block[at + 6] = number;
    }

    /** Returns how many ticks it has room for. */
    int capacity() {
        return blocks.size() * ROWS_PER_BLOCK;
    }

    private void makeRoom(int ticks) {
        while (capacity() < ticks) {
            blocks.add(new long[ROWS_PER_BLOCK * ROW]);
        }
    }

    /** Gives a reader the tick at a place. */
    void read(int place, BacklogReader reader) {
        long[] block = blocks.get(place / ROWS_PER_BLOCK);
        int at = place % ROWS_PER_BLOCK * ROW;
        reader.router.setCaveat(block[at] >>> Byte.SIZE);
        reader.apply(
                KINDS[(byte) block[at]],
                block[at + 1],
                block[at + 2],
                block[at + 3],
                block[at + 4],
                block[at + 5],
                block[at + 6]);
    }

    /** Returns the latest time of the ticks from one place up to another. */
    long latestTimeNs(int from, int to) {
        return IntStream.range(from, to)
                .mapToLong(place -> blocks.get(place / ROWS_PER_BLOCK)[place % ROWS_PER_BLOCK * ROW + 5])
                .max()
                .orElse(0);
    }

    public void save(StateWriter out) {
        out.integer(waitingDays).integer(rows);
        blocks.stream().flatMapToLong(Arrays::stream).limit((long) rows * ROW).forEach(out::integer);
    }

    public void restore(StateReader in) {
        waitingDays = in.small();
        in.each(() ->
                add(in.integer(), in.integer(), in.integer(), in.integer(), in.integer(), in.integer(), in.integer()));
    }
}
