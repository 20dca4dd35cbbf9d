package io.levelwire.gateway.file.timeline;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.CurrencyCodes;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.IgnoredColumns;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One file of ticks, streamed. It is open only while its ticks are due, so a folder can hold thousands. */
final class TickFile implements AutoCloseable {
    /** The time of the next tick after the file has ended. */
    static final long END = Long.MAX_VALUE;

    private record Columns(CsvTable table, Column time, Column symbol, Column last, Column bid, Column ask) {}

    private final Path path;
    private final FileConventions conventions;
    private final ProblemReport problems;
    private final long size;
    private @Nullable Columns open;
    private long timeNs = Long.MIN_VALUE;
    private @Nullable Tick next;

    /** Reads the time of the file's first tick. */
    TickFile(Path path, FileConventions conventions, ProblemReport problems, WarningSummary ignoredColumns) {
        this.path = path;
        this.conventions = conventions;
        this.problems = problems;
        size = path.toFile().length();
        if (!problems.attempt(() -> {
            Columns columns = open();
            open = columns;
            IgnoredColumns.check(
                    columns.table(), List.of("time", "symbol", "size"), List.of("last", "bid", "ask"), ignoredColumns);
            advance();
        })) {
            timeNs = END;
        }
        close();
    }

    /** Returns the time of the next tick, or {@link #END}. */
    long timeNs() {
        return timeNs;
    }

    long size() {
        return size;
    }

    double bytesRead() {
        return timeNs == END ? size : open == null ? 0 : size * open.table().progress();
    }

    /** One row. */
    record Tick(long timeNs, long key, boolean fx, long last, long bid, long ask, FileLocation location) {
        /** Sends it as one message, or as a quote and a trade. */
        void send(TickWriter writer, Timeline.Sink sink) {
            if (fx) {
                sink.onTick(timeNs, writer.buffer(), writer.fxRate(timeNs, key, last, bid, ask), location);
                return;
            }
            // A row without prices is sent too: it advances time and marks the day as having ticks.
            if (last == Prices.NO_NEWS || bid != Prices.NO_NEWS || ask != Prices.NO_NEWS) {
                sink.onTick(timeNs, writer.buffer(), writer.quote(timeNs, key, bid, ask), location);
            }
            if (last != Prices.NO_NEWS) {
                sink.onTick(timeNs, writer.buffer(), writer.trade(timeNs, key, last), location);
            }
        }
    }

    /** Returns the next tick, of which there must be one. */
    Tick peek() {
        reopen();
        return requireNonNull(next);
    }

    /** Moves on to the tick after. */
    void skip() {
        reopen();
        advance();
    }

    @Override
    public void close() {
        if (open != null) {
            open.table().close();
            open = null;
        }
    }

    private void reopen() {
        if (open == null) {
            advance();
        }
    }

    private void advance() {
        Columns columns = open == null ? open() : open;
        open = columns;
        while (RowIterator.next(columns.table(), problems)) {
            try {
                read(columns);
                return;
            } catch (BadInputException e) {
                problems.error(String.valueOf(e.getMessage()));
            }
        }
        timeNs = END;
        close();
    }

    private Columns open() {
        CsvTable table = CsvTable.open(path, conventions, "time", "symbol");
        Columns columns = new Columns(
                table,
                table.column("time"),
                table.column("symbol"),
                table.column("last"),
                table.column("bid"),
                table.column("ask"));
        if (!columns.last().isPresent()
                && !columns.bid().isPresent()
                && !columns.ask().isPresent()) {
            table.close();
            throw new BadInputException(path, "there is no column last, bid or ask", "name the price columns so");
        }

        return columns;
    }

    private void read(Columns columns) {
        CsvTable table = columns.table();
        long newTimeNs = table.timeNs(columns.time());
        if (newTimeNs < 0 || newTimeNs >= InputFields.END_OF_TIME_NS) {
            throw table.problem("the time is not between 1970 and 2099", "correct it");
        }
        if (newTimeNs < timeNs) {
            Instant before = Instant.ofEpochSecond(0, timeNs);
            timeNs =
                    newTimeNs; // The time is kept, so that one stray row gives one error and not one for each row after
            // it.
            throw table.problem("this tick is earlier than the one before it, at " + before, "sort the file by time");
        }
        String symbol = Symbols.canonical(CurrencyCodes.inSymbol(table.requiredText(columns.symbol())));
        boolean fx = Symbols.isCurrencyPair(symbol);
        next = new Tick(
                newTimeNs,
                Symbols.key(symbol),
                fx,
                price(table, columns.last(), fx),
                side(table, columns.bid(), fx),
                side(table, columns.ask(), fx),
                table.location());
        timeNs = newTimeNs;
    }

    private static long side(CsvTable table, Column column, boolean fx) {
        return table.text(column).equals("-") ? Prices.WITHDRAWN : price(table, column, fx);
    }

    private static long price(CsvTable table, Column column, boolean fx) {
        BigDecimal price = table.optionalDecimal(column);
        if (price == null) {
            return Prices.NO_NEWS;
        }
        int decimals = fx ? Prices.RATE_DECIMALS : Prices.DECIMALS;
        BigDecimal scaled = price.scaleByPowerOfTen(decimals);
        if (scaled.scale() > 0 && scaled.stripTrailingZeros().scale() > 0) {
            throw table.problem(price.toPlainString() + " has more than " + decimals + " decimals", "round it");
        }
        if (scaled.abs().compareTo(BigDecimal.valueOf(fx ? Prices.MAX_RATE : Prices.MAX)) > 0) {
            throw table.problem(price + " is beyond " + (fx ? "1,000,000" : "10,000,000"), "correct it");
        }
        return scaled.longValue();
    }
}
