package io.levelwire.gateway.tool.convert;

import io.levelwire.codecs.wire.Prices;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.CsvOutput;
import io.levelwire.gateway.venue.VenueInstrument;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code date,symbol,price}. Venues repeat and correct their settlements, and a folder takes one close for a symbol and a
 * date. So a date's closes are held for a month of the venue's time, and the last of each is written.
 */
final class CloseRows {
    private static final int HELD_DAYS = 31;

    private final Writer out;
    private final SymbolCells symbols;
    private final ProblemReport problems;
    private final NavigableMap<Integer, Map<String, Long>> held = new TreeMap<>();
    private final Set<Integer> writtenDays = new HashSet<>();
    private @Nullable CsvOutput csv;
    private long today;
    private long count;

    CloseRows(Writer out, SymbolCells symbols, ProblemReport problems) {
        this.out = out;
        this.symbols = symbols;
        this.problems = problems;
    }

    void close(long timeNs, VenueInstrument instrument, int epochDay, long price) {
        if (TimeUnit.NANOSECONDS.toDays(timeNs) > today) {
            today = TimeUnit.NANOSECONDS.toDays(timeNs);
            writeBefore(today - HELD_DAYS);
        }
        if (epochDay < InputFields.FIRST_DATE.toEpochDay() || epochDay > InputFields.LAST_DATE.toEpochDay()) {
            problems.warning("left out closes whose date is not between 1970 and 2099");
        } else if (writtenDays.contains(epochDay)) {
            problems.warning("left out closes for " + LocalDate.ofEpochDay(epochDay) + " that came more than "
                    + HELD_DAYS + " days later");
        } else if (symbols.of(instrument) != null) {
            held.computeIfAbsent(epochDay, day -> new LinkedHashMap<>()).put(instrument.symbol(), price);
        }
    }

    /** Writes what is held, and the header if that has not gone out. */
    void finish() {
        writeBefore(Long.MAX_VALUE);
        table().flush();
    }

    long count() {
        return count;
    }

    private void writeBefore(long epochDay) {
        while (!held.isEmpty() && held.firstKey() < epochDay) {
            Map.Entry<Integer, Map<String, Long>> day = held.pollFirstEntry();
            String date = LocalDate.ofEpochDay(day.getKey()).toString();
            day.getValue()
                    .forEach((symbol, price) -> table().plain(date)
                            .text(symbol)
                            .number(BigDecimal.valueOf(price, Prices.DECIMALS).stripTrailingZeros())
                            .endRow());
            count += day.getValue().size();
            writtenDays.add(day.getKey());
        }
    }

    private CsvOutput table() {
        if (csv == null) {
            csv = new CsvOutput(out, "date", "symbol", "price");
        }
        return csv;
    }
}
