package io.levelwire.gateway.file.timeline;

import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.agrona.collections.Object2IntHashMap;

/**
 * The rows of a file of closes, in memory. They are packed into arrays, so that the collector has little to trace:
 *
 * <pre>
 * | epoch day (32 bits), symbol's number (32) | line (56), price's scale (8) | price's digits (64) |
 * </pre>
 *
 * A price with more digits than a long holds has the scale {@link #WIDE}, and its place in a list for its digits.
 */
final class PackedCloses {
    static final int ROW_BYTES = 3 * Long.BYTES;

    private static final int ROW_LONGS = 3;
    private static final int CHUNK_ROWS = 256;
    private static final int LONG_DIGITS = 18;
    private static final byte WIDE = Byte.MIN_VALUE;

    private final Path path;
    private final List<long[]> chunks = new ArrayList<>();
    private final Object2IntHashMap<String> numbers = new Object2IntHashMap<>(-1);
    private final List<String> symbols = new ArrayList<>();
    private final List<BigDecimal> widePrices = new ArrayList<>();
    private int size;
    private long lastEpochDay;
    private LocalDate lastDate = LocalDate.EPOCH;

    PackedCloses(Path path) {
        this.path = path;
    }

    int size() {
        return size;
    }

    void add(CloseFile.Row row) {
        if (size % CHUNK_ROWS == 0) {
            chunks.add(new long[CHUNK_ROWS * ROW_LONGS]);
        }
        long[] chunk = chunks.get(size / CHUNK_ROWS);
        int at = size++ % CHUNK_ROWS * ROW_LONGS;
        BigDecimal price = row.entry().price();
        boolean wide = price.precision() > LONG_DIGITS;
        chunk[at] = row.date().toEpochDay() << 32 | numberOf(row.entry().symbol());
        chunk[at + 1] = row.location().line() << 8 | ((wide ? WIDE : price.scale()) & 0xFF);
        chunk[at + 2] = wide
                ? widePrices.size()
                : price.scaleByPowerOfTen(price.scale()).longValue();
        if (wide) {
            widePrices.add(price);
        }
    }

    /** Returns the rows' numbers by date, and within a date in the order in which they were added. */
    IntStream byDate() {
        long[] order = new long[size];
        Arrays.setAll(order, row -> (chunks.get(row / CHUNK_ROWS)[row % CHUNK_ROWS * ROW_LONGS] & -1L << 32) | row);
        Arrays.sort(order);
        return Arrays.stream(order).mapToInt(dayAndRow -> (int) dayAndRow);
    }

    CloseFile.Row row(int row) {
        long[] chunk = chunks.get(row / CHUNK_ROWS);
        int at = row % CHUNK_ROWS * ROW_LONGS;
        byte scale = (byte) chunk[at + 1];
        BigDecimal price =
                scale == WIDE ? widePrices.get((int) chunk[at + 2]) : BigDecimal.valueOf(chunk[at + 2], scale);
        return new CloseFile.Row(
                dateOf(chunk[at] >> 32),
                new ClosingPrices.Entry(symbols.get((int) chunk[at]), price),
                new FileLocation(path, chunk[at + 1] >> 8));
    }

    private LocalDate dateOf(long epochDay) {
        if (epochDay != lastEpochDay) {
            lastEpochDay = epochDay;
            lastDate = LocalDate.ofEpochDay(epochDay);
        }
        return lastDate;
    }

    private int numberOf(String symbol) {
        int number = numbers.getValue(symbol);
        if (number < 0) {
            number = symbols.size();
            numbers.put(symbol, number);
            symbols.add(symbol);
        }
        return number;
    }
}
