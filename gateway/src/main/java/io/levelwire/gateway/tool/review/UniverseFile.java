package io.levelwire.gateway.tool.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CountryCodes;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.CurrencyCodes;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import io.levelwire.gateway.tool.review.expression.ValueType;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A universe file, read for the columns that the rules use.
 *
 * @param columns those of them that the file has
 */
record UniverseFile(Path file, Set<String> columns, List<Row> rows) {
    /** One candidate, with the cells that are not blank. */
    record Row(String symbol, Map<String, Object> cells, Listing listing, FileLocation location) {}

    static UniverseFile read(
            Path file, FileConventions conventions, Map<String, ValueType> used, ProblemReport problems) {
        Set<String> columns = new TreeSet<>();
        Map<String, Row> rows = new LinkedHashMap<>();
        RowIterator.forEach(
                List.of(file), conventions, List.of("symbol"), List.copyOf(used.keySet()), problems, table -> {
                    used.keySet().stream()
                            .filter(name -> table.column(name).isPresent())
                            .forEach(columns::add);
                    return () -> {
                        Row row = table.location().validate(() -> row(table, columns, used));
                        Row first = rows.putIfAbsent(row.symbol(), row);
                        if (first != null) {
                            throw table.problem(
                                    "the symbol " + row.symbol() + " is a duplicate of line "
                                            + first.location().line(),
                                    "remove one row");
                        }
                    };
                });
        problems.stopOnErrors();
        if (rows.isEmpty()) {
            throw new BadInputException(file, "there is no candidate", "add a row for each");
        }
        return new UniverseFile(file, columns, List.copyOf(rows.values()));
    }

    /** Returns a candidate's row, or else the file. */
    FileLocation locationOf(String symbol) {
        return rows.stream()
                .filter(row -> row.symbol().equals(symbol))
                .map(Row::location)
                .findFirst()
                .orElse(FileLocation.of(file));
    }

    private static Row row(CsvTable table, Set<String> columns, Map<String, ValueType> used) {
        Map<String, Object> cells = new HashMap<>();
        for (String name : columns) {
            Column column = table.column(name);
            if (!table.isEmpty(column)) {
                cells.put(
                        name,
                        switch (requireNonNull(used.get(name))) {
                            case NUMBER -> InputFields.number(table.decimal(column));
                            case FLAG -> table.flag(column);
                            case TEXT -> table.requiredText(column).toLowerCase(Locale.ROOT);
                            case DATE -> table.date(column);
                        });
            }
        }
        Listing listing = new Listing(
                table.requiredText(table.column("symbol")),
                CurrencyCodes.read(table.text(table.column("currency"))),
                CountryCodes.read(table.text(table.column("country"))),
                null);
        return new Row(listing.symbol(), cells, listing, table.location());
    }
}
