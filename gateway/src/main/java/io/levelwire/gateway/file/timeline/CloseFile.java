package io.levelwire.gateway.file.timeline;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** One file of closes, in date order. It is streamed if it is in that order already, and sorted in memory if not. */
final class CloseFile implements AutoCloseable {
    /** One row. */
    record Row(LocalDate date, ClosingPrices.Entry entry, FileLocation location) {}

    private static final List<String> COLUMNS = List.of("date", "symbol", "price");

    private final Path path;
    private final FileConventions conventions;
    private @Nullable LocalDate firstDate;
    private @Nullable LocalDate lastDate;
    private boolean ordered = true;
    private @Nullable CsvTable table;
    private @Nullable Supplier<Optional<Row>> source;
    private @Nullable Row ahead;

    /** Reads the file once, to check every row and to find whether it is in date order. */
    CloseFile(Path path, FileConventions conventions, ProblemReport problems) {
        this.path = path;
        this.conventions = conventions;
        RowIterator.forEach(List.of(path), conventions, COLUMNS, List.of(), problems, opened -> {
            Supplier<Row> reader = reader(opened);
            return () -> note(reader.get().date());
        });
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
        CsvTable opened = CsvTable.open(path, conventions, COLUMNS.toArray(String[]::new));
        table = opened;
        Supplier<Row> reader = reader(opened);
        if (ordered) {
            return () -> opened.next() ? Optional.of(reader.get()) : Optional.empty();
        }
        List<Row> rows = new ArrayList<>();
        while (opened.next()) {
            rows.add(reader.get());
        }
        rows.sort(Comparator.comparing(Row::date));
        Iterator<Row> sorted = rows.iterator();
        return () -> sorted.hasNext() ? Optional.of(sorted.next()) : Optional.empty();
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
                    new ClosingPrices.Entry(table.requiredText(symbol), value),
                    table.location());
        });
    }
}
