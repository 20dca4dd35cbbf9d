package io.levelwire.gateway.file.timeline;

import static io.levelwire.gateway.file.timeline.PackedCloses.ROW_LONGS;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * Puts closes in date order, in memory that does not grow with their number. It is an external merge sort: rows are
 * sorted in runs, every run but the last goes to a temporary file, and each date is gathered from all runs. Within a
 * date the rows stay in the order in which they were added.
 */
final class CloseSorter implements AutoCloseable {
    private static final int ROW_BYTES = ROW_LONGS * Long.BYTES;
    private static final int BLOCK_ROWS = 1024;
    private static final int NO_DAY = Integer.MAX_VALUE;

    private final int runRows;
    private final PackedCloses packing = new PackedCloses();
    private final List<SortedRun> runs = new ArrayList<>();
    private long[] unsorted = new long[0];
    private int size;
    private int lastDay = Integer.MIN_VALUE;
    private int nextDay = NO_DAY;
    private @Nullable FileChannel overflow;

    /** Holds at most this many rows in memory. */
    CloseSorter(int runRows) {
        this.runRows = runRows;
    }

    void add(CloseFile.Row row) {
        if (size == runRows) {
            writeRun();
        }
        if (size * ROW_LONGS == unsorted.length) {
            unsorted = Arrays.copyOf(unsorted, Math.min(runRows, Math.max(BLOCK_ROWS, 2 * size)) * ROW_LONGS);
        }
        packing.pack(row, unsorted, size * ROW_LONGS);
        int day = PackedCloses.epochDay(unsorted[size++ * ROW_LONGS]);
        lastDay = Math.max(lastDay, day);
        nextDay = Math.min(nextDay, day);
    }

    /** Ends the adding. It must precede {@link #take}. */
    void finish() {
        LongBuffer rows = LongBuffer.allocate(size * ROW_LONGS);
        for (long key : order()) {
            rows.put(unsorted, (int) key * ROW_LONGS, ROW_LONGS);
        }
        runs.add(new SortedRun(rows.flip(), 0, 0));
        unsorted = new long[0];
    }

    Optional<LocalDate> lastDate() {
        return lastDay == Integer.MIN_VALUE ? Optional.empty() : Optional.of(LocalDate.ofEpochDay(lastDay));
    }

    Optional<LocalDate> nextDate() {
        return nextDay == NO_DAY ? Optional.empty() : Optional.of(LocalDate.ofEpochDay(nextDay));
    }

    /** Passes on the rows of a date, which is the next one. */
    void take(LocalDate date, Consumer<CloseFile.Row> sink) {
        long day = date.toEpochDay();
        nextDay = NO_DAY;
        for (SortedRun run : runs) {
            while (run.day() == day) {
                sink.accept(packing.unpack(run.rows, date));
            }
            nextDay = Math.min(nextDay, run.day());
        }
    }

    @Override
    public void close() {
        CloseHelper.quietClose(overflow);
    }

    /** Returns the rows in date order, each as its day and, in the low half, its number. */
    private long[] order() {
        long[] keys = new long[size];
        Arrays.setAll(keys, row -> (unsorted[row * ROW_LONGS] & -1L << 32) | row);
        Arrays.sort(keys);
        return keys;
    }

    private void writeRun() {
        try {
            if (overflow == null) {
                // On Unix this removes the name at once, so a process that is killed leaves nothing behind.
                overflow = FileChannel.open(
                        Files.createTempFile("levelwire-closes-", null),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            long start = overflow.position();
            ByteBuffer block = ByteBuffer.allocate(BLOCK_ROWS * ROW_BYTES);
            long[] keys = order();
            for (int i = 0; i < keys.length; i++) {
                for (int part = 0; part < ROW_LONGS; part++) {
                    block.putLong(unsorted[(int) keys[i] * ROW_LONGS + part]);
                }
                if (!block.hasRemaining() || i == keys.length - 1) {
                    block.flip();
                    while (block.hasRemaining()) {
                        overflow.write(block);
                    }
                    block.clear();
                }
            }
            runs.add(new SortedRun(LongBuffer.allocate(0), start, overflow.position()));
            size = 0;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static EnvironmentException failure(IOException e) {
        return new EnvironmentException(
                "cannot sort the closes in " + System.getProperty("java.io.tmpdir"),
                "make room there for " + ROW_BYTES + " bytes a close, or set LEVELWIRE_OPTS=-Djava.io.tmpdir=DIR",
                e);
    }

    /** A run's next rows, and the part of the temporary file that holds the rest. */
    private final class SortedRun {
        private final long end;
        private LongBuffer rows;
        private long position;

        SortedRun(LongBuffer rows, long position, long end) {
            this.rows = rows;
            this.position = position;
            this.end = end;
        }

        /** Returns the epoch day of the next row, which is then in {@link #rows}. */
        int day() {
            if (!rows.hasRemaining() && position < end) {
                readBlock();
            }
            return rows.hasRemaining() ? PackedCloses.epochDay(rows.get(rows.position())) : NO_DAY;
        }

        private void readBlock() {
            ByteBuffer block = ByteBuffer.allocate((int) Math.min(BLOCK_ROWS * ROW_BYTES, end - position));
            try {
                while (block.hasRemaining()) {
                    if (Objects.requireNonNull(overflow).read(block, position + block.position()) < 0) {
                        throw new EOFException();
                    }
                }
            } catch (IOException e) {
                throw failure(e);
            }
            position += block.position();
            rows = block.flip().asLongBuffer();
        }
    }
}
