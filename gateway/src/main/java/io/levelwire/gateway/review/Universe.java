package io.levelwire.gateway.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.input.Fields;
import io.levelwire.engine.price.Listing;
import io.levelwire.engine.rule.Kind;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Location;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.table.Column;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.table.Table;
import io.levelwire.gateway.timeline.RowWalk;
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
record Universe(Path file, Set<String> columns, List<Row> rows) {
    /** One candidate, with the cells that are not blank. */
    record Row(String symbol, Map<String, Object> cells, Listing listing, Location location) {}

    static Universe read(Path file, Conventions conventions, Map<String, Kind> used, Problems problems) {
        Set<String> columns = new TreeSet<>();
        Map<String, Row> rows = new LinkedHashMap<>();
        RowWalk.forEach(List.of(file), conventions, List.of("symbol"), List.copyOf(used.keySet()), problems, table -> {
            used.keySet().stream()
                    .filter(name -> table.column(name).isPresent())
                    .forEach(columns::add);
            return () -> {
                Row row = RowWalk.make(table, () -> row(table, columns, used)).value();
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
            throw new BadInputException(Location.of(file), "there is no candidate", "add a row for each");
        }
        return new Universe(file, columns, List.copyOf(rows.values()));
    }

    /** Returns a candidate's row, or else the file. */
    Location locationOf(String symbol) {
        return rows.stream()
                .filter(row -> row.symbol().equals(symbol))
                .map(Row::location)
                .findFirst()
                .orElse(Location.of(file));
    }

    private static Row row(Table table, Set<String> columns, Map<String, Kind> used) {
        Map<String, Object> cells = new HashMap<>();
        for (String name : columns) {
            Column column = table.column(name);
            if (!table.isEmpty(column)) {
                cells.put(
                        name,
                        switch (requireNonNull(used.get(name))) {
                            case NUMBER -> Fields.number(table.decimal(column));
                            case FLAG -> table.flag(column);
                            case TEXT -> table.requiredText(column).toLowerCase(Locale.ROOT);
                            case DATE -> table.date(column);
                        });
            }
        }
        Listing listing = new Listing(
                table.requiredText(table.column("symbol")),
                table.text(table.column("currency")),
                table.text(table.column("country")),
                null);
        return new Row(listing.symbol(), cells, listing, table.location());
    }
}
