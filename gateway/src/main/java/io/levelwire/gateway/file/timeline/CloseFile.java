package io.levelwire.gateway.file.timeline;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/**
 * One file of closes, in date order. A file that is too long to keep in memory is read a second time: streamed if it is
 * in that order already, and sorted in memory if not.
 */
final class CloseFile implements AutoCloseable {
    /** One row. */
    record Row(LocalDate date, ClosingPrices.Entry entry, FileLocation location) {}

    private static final List<String> COLUMNS = List.of("date", "symbol", "price");

    private static final String NOT_AVAILABLE = "#N/A";

    private final Path path;
    private final FileConventions conventions;
    private @Nullable LocalDate firstDate;
    private @Nullable LocalDate lastDate;
    private boolean ordered = true;
    private @Nullable PackedCloses kept;
    private @Nullable CsvTable table;
    private @Nullable Supplier<Optional<Row>> source;
    private @Nullable Row ahead;

    /** Reads the file, to check every row and to find whether it is in date order. It keeps the rows if they are few enough. */
    CloseFile(
            Path path, FileConventions conventions, long maxKeptRows, ProblemReport problems, WarningSummary missing) {
        this.path = path;
        this.conventions = conventions;
        kept = new PackedCloses(path);
        RowIterator.forEach(List.of(path), conventions, COLUMNS, List.of(), problems, opened -> {
            Supplier<Row> reader = reader(opened);
            Column price = opened.column("price");
            return () -> {
                if (isMissing(opened.text(price))) {
                    // Made for every row, so that a bad date or symbol is an error there too.
                    Warning warning = missingClose(opened);
                    missing.add(() -> warning);
                    return;
                }
                Row row = reader.get();
                note(row.date());
                if (kept != null && kept.size() < maxKeptRows) {
                    kept.add(row);
                } else {
                    kept = null;
                }
            };
        });
    }

    int keptRows() {
        return kept == null ? 0 : kept.size();
    }

    @Nullable
    LocalDate lastDate() {
        return lastDate;
    }

    /** Returns the date of the next row, or null after the last. */
    @Nullable
    LocalDate nextDate() {
        return source == null ? firstDate : ahead == null ? null : ahead.date();
    }

    /** Takes the next row, of which there must be one. */
    Row take() {
        if (source == null) {
            source = open();
            ahead = source.get().orElse(null);
        }
        Row row = ahead;
        if (row == null) {
            throw new BadInputException(path, "the file changed while it was read", "run again");
        }
        ahead = source.get().orElse(null);
        if (ahead == null) {
            close();
            kept = null;
            source = Optional::empty;
        }
        return row;
    }

    @Override
    public void close() {
        CloseHelper.close(table);
        table = null;
    }

    private void note(LocalDate date) {
        ordered &= lastDate == null || !date.isBefore(lastDate);
        firstDate = firstDate == null || date.isBefore(firstDate) ? date : firstDate;
        lastDate = lastDate == null || date.isAfter(lastDate) ? date : lastDate;
    }

    private Supplier<Optional<Row>> open() {
        PackedCloses rows = kept == null ? new PackedCloses(path) : kept;
        if (kept == null) {
            CsvTable opened = CsvTable.open(path, conventions, COLUMNS.toArray(String[]::new));
            table = opened;
            Supplier<Row> reader = reader(opened);
            Column price = opened.column("price");
            if (ordered) {
                return () -> nextClose(opened, price) ? Optional.of(reader.get()) : Optional.empty();
            }
            while (nextClose(opened, price)) {
                rows.add(reader.get());
            }
        }
        PrimitiveIterator.OfInt order = (ordered ? IntStream.range(0, rows.size()) : rows.byDate()).iterator();
        return () -> order.hasNext() ? Optional.of(rows.row(order.nextInt())) : Optional.empty();
    }

    /** Moves to the next row that has a price. */
    private static boolean nextClose(CsvTable table, Column price) {
        while (table.next()) {
            if (!isMissing(table.text(price))) {
                return true;
            }
        }
        return false;
    }

    /** Tells whether a cell is what a vendor or a spreadsheet writes for no close. Some add a reason after {@code #N/A}. */
    private static boolean isMissing(String cell) {
        return cell.length() <= 1
                ? cell.isEmpty() || cell.equals(".")
                : cell.equalsIgnoreCase("null")
                        || cell.regionMatches(true, 0, NOT_AVAILABLE, 0, NOT_AVAILABLE.length());
    }

    private static Warning missingClose(CsvTable table) {
        String symbol = table.requiredText(table.column("symbol"));
        String cell = table.text(table.column("price"));
        return new Warning(
                table.location(),
                symbol,
                "the price of " + symbol + " on " + table.date(table.column("date")) + " is "
                        + (cell.isEmpty() ? "empty" : SafeText.quoted(cell))
                        + ", which is read as a missing close, so the price before it is carried",
                "fill it in, or remove the row");
    }

    private static Supplier<Row> reader(CsvTable table) {
        Column date = table.column("date");
        Column symbol = table.column("symbol");
        Column price = table.column("price");
        return () -> table.location().validate(() -> {
            // Interest rates are in percent a year, so 5.3% and 5.3 are the same close.
            BigDecimal value = table.decimal(price).scaleByPowerOfTen(table.hasPercentSign(price) ? 2 : 0);
            return new Row(
                    InputFields.date(table.date(date)),
                    new ClosingPrices.Entry(table.vocabulary().symbol(table.requiredText(symbol)), value),
                    table.location());
        });
    }
}
