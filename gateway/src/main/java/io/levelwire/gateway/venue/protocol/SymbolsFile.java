package io.levelwire.gateway.venue.protocol;

import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.IgnoredColumns;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.file.definition.IndicesFile;
import io.levelwire.gateway.venue.InstrumentNames;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a user's list of instruments: {@code id,symbol,display_factor}. A row without an id selects by its symbol. */
final class SymbolsFile {
    private static final BigDecimal LEAST_FACTOR = new BigDecimal("1e-12");
    private static final BigDecimal GREATEST_FACTOR = new BigDecimal("1e12");

    private final CsvTable table;
    private final Column id;
    private final Column symbol;
    private final Column factor;
    private final Map<Object, InstrumentNames.Selection> selections = new LinkedHashMap<>();

    private SymbolsFile(CsvTable table) {
        this.table = table;
        symbol = table.column("symbol");
        id = firstPresent("id", "security_id", "instrument_id", "stock_locate");
        factor = firstPresent("display_factor", "factor");
    }

    static List<InstrumentNames.Selection> read(Path file, ProblemReport problems) {
        try (CsvTable table = CsvTable.open(file, IndicesFile.conventionsBeside(file), "symbol")) {
            SymbolsFile list = new SymbolsFile(table);
            WarningSummary ignored = new WarningSummary();
            IgnoredColumns.check(table, List.of("symbol"), List.of(list.id.name(), list.factor.name()), ignored);
            ignored.reportTo(problems);
            while (RowIterator.next(table, problems)) {
                problems.attempt(list::readRow);
            }
            problems.stopOnErrors();
            if (list.selections.isEmpty()) {
                throw new BadInputException(
                        file, "this lists no instrument", "add a row for each, or leave out --symbols");
            }
            return List.copyOf(list.selections.values());
        }
    }

    private Column firstPresent(String... names) {
        return table.column(
                Stream.of(names).filter(table::hasExactly).findFirst().orElse(names[0]));
    }

    private void readRow() {
        Long number = table.isEmpty(id) ? null : readId();
        String name = table.location().validate(() -> InputFields.symbol(table.requiredText(symbol)));
        InstrumentNames.Selection row = new InstrumentNames.Selection(number, name, readFactor());
        InstrumentNames.Selection before = selections.putIfAbsent(number == null ? name : number, row);
        if (before != null && !before.equals(row)) {
            throw table.problem(
                    (number == null ? SafeText.quoted(name) : "the id " + table.text(id))
                            + " is listed above with another symbol or factor",
                    "keep one of the rows");
        }
        if (selections.size() > InstrumentNames.MAX_INSTRUMENTS) {
            selections.remove(number == null ? name : number);
            throw table.problem(
                    "there are more than " + InstrumentNames.MAX_INSTRUMENTS + " instruments", "split the list");
        }
    }

    private long readId() {
        // A spreadsheet shows a long id as 1.00001E+11, and saves it so, without its last digits.
        if (table.text(id).matches("(?i).*e[+-]?[0-9]+")) {
            throw table.problem(
                    "the id " + SafeText.quoted(table.text(id)) + " has lost digits to an exponent",
                    "format the column as text, and enter it again");
        }
        BigDecimal number = table.decimal(id).stripTrailingZeros();
        if (number.signum() < 0 || number.scale() > 0 || number.toBigInteger().bitLength() > Long.SIZE) {
            throw table.problem(
                    "the id " + SafeText.quoted(table.text(id)) + " is not a whole number from 0",
                    "give the venue's number for the instrument");
        }
        return number.longValue();
    }

    private @Nullable BigDecimal readFactor() {
        BigDecimal value = table.optionalDecimal(factor);
        if (value != null && (value.compareTo(LEAST_FACTOR) < 0 || value.compareTo(GREATEST_FACTOR) > 0)) {
            throw table.problem(
                    "the display factor " + SafeText.quoted(table.text(factor)) + " is out of range",
                    "give a number above zero, such as 0.01");
        }
        return value == null ? null : value.stripTrailingZeros();
    }
}
