package io.levelwire.gateway.file.timeline;

import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import java.math.BigDecimal;
import java.nio.LongBuffer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.Object2IntHashMap;

/**
 * Packs a close into three longs, so that millions take little room and the collector has little to trace:
 *
 * <pre>
 * | epoch day (32 bits), symbol's number (32) | file's number (20), line (36), price's scale (8) | price's digits (64) |
 * </pre>
 *
 * A price with more digits than a long holds has the scale {@link #WIDE}, and its place in a list for its digits.
 */
final class PackedCloses {
    static final int ROW_LONGS = 3;

    private static final int LONG_DIGITS = 18;
    private static final byte WIDE = Byte.MIN_VALUE;
    private static final int FILE_SHIFT = 44;
    private static final long LINE_MASK = (1L << 36) - 1;

    private final List<Path> files = new ArrayList<>();
    private final Object2IntHashMap<String> numbers = new Object2IntHashMap<>(-1);
    private final List<String> symbols = new ArrayList<>();
    private final List<BigDecimal> widePrices = new ArrayList<>();

    static int epochDay(long firstLong) {
        return (int) (firstLong >> 32);
    }

    void pack(CloseFile.Row row, long[] into, int at) {
        Path file = row.location().file();
        if (files.isEmpty() || !files.get(files.size() - 1).equals(file)) {
            files.add(file);
        }
        BigDecimal price = row.entry().price();
        boolean wide = price.precision() > LONG_DIGITS || Math.abs(price.scale()) > Byte.MAX_VALUE;
        into[at] = row.date().toEpochDay() << 32 | numberOf(row.entry().symbol());
        into[at + 1] =
                (files.size() - 1L) << FILE_SHIFT | row.location().line() << 8 | ((wide ? WIDE : price.scale()) & 0xFF);
        into[at + 2] = wide
                ? widePrices.size()
                : price.scaleByPowerOfTen(price.scale()).longValue();
        if (wide) {
            widePrices.add(price);
        }
    }

    /** Takes a row, whose date the caller knows, from a buffer. */
    CloseFile.Row unpack(LongBuffer from, LocalDate date) {
        String symbol = symbols.get((int) from.get());
        long place = from.get();
        long digits = from.get();
        byte scale = (byte) place;
        BigDecimal price = scale == WIDE ? widePrices.get((int) digits) : BigDecimal.valueOf(digits, scale);
        return new CloseFile.Row(
                date,
                new ClosingPrices.Entry(symbol, price),
                new FileLocation(files.get((int) (place >>> FILE_SHIFT)), (place >> 8) & LINE_MASK));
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
