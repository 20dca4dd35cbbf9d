package io.levelwire.gateway.file.timeline;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.MissingMarkers;
import io.levelwire.gateway.file.csv.RowIterator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reads and checks the rows of one file of closes. */
final class CloseFile {
    /** One row. */
    record Row(LocalDate date, ClosingPrices.Entry entry, FileLocation location) {}

    private static final List<String> COLUMNS = List.of("date", "symbol", "price");

    private CloseFile() {}

    /** Passes on the rows that have a price, in the file's order. */
    static void read(
            Path path,
            FileConventions conventions,
            ProblemReport problems,
            WarningSummary missing,
            Consumer<Row> sink) {
        RowIterator.forEach(List.of(path), conventions, COLUMNS, List.of(), problems, table -> {
            Supplier<Row> reader = reader(table);
            Column price = table.column("price");
            return () -> {
                if (MissingMarkers.isMissing(table.text(price))) {
                    // Made for every row, so that a bad date or symbol is an error there too.
                    Warning warning = missingClose(table);
                    missing.add(() -> warning);
                } else {
                    sink.accept(reader.get());
                }
            };
        });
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
