package io.levelwire.gateway.tool.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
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
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A universe file, read for the columns that the rules use.
 *
 * @param columns those of them that the file has
 */
record UniverseFile(Path file, Set<String> columns, List<Row> rows) {
    private static final int WORDS_LISTED = 20;

    /**
     * One candidate, with the cells that are not blank.
     *
     * @param exchange its exchange, or else that exchange's country; empty if neither is given
     */
    record Row(String symbol, Map<String, Object> cells, Listing listing, String exchange, FileLocation location) {}

    static UniverseFile read(Path file, FileConventions conventions, ReviewKeys.Plan plan, ProblemReport problems) {
        Map<String, ValueType> used = plan.used();
        Set<String> columns = new TreeSet<>();
        Map<String, Row> rows = new LinkedHashMap<>();
        RowIterator.forEach(
                List.of(file),
                conventions,
                List.of("symbol"),
                Stream.concat(used.keySet().stream(), Stream.of("currency", "country", "exchange", "exchange_country"))
                        .distinct()
                        .toList(),
                problems,
                table -> {
                    used.keySet().stream()
                            .filter(name -> table.column(name).isPresent())
                            .forEach(columns::add);
                    return () -> {
                        Row row = table.location().validate(() -> row(table, columns, plan));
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
        UniverseFile universe = new UniverseFile(file, columns, List.copyOf(rows.values()));
        columns.stream()
                .filter(name -> used.get(name) == ValueType.TEXT)
                .forEach(name -> universe.warnOfUnknownWords(name, plan.words(), problems));
        return universe;
    }

    /** Returns a candidate's row, or else the file. */
    FileLocation locationOf(String symbol) {
        return rows.stream()
                .filter(row -> row.symbol().equals(symbol))
                .map(Row::location)
                .findFirst()
                .orElse(FileLocation.of(file));
    }

    private void warnOfUnknownWords(String column, ScreenWords words, ProblemReport problems) {
        Map<String, FileLocation> unknown = new LinkedHashMap<>();
        for (Row row : rows) {
            if (row.cells().get(column) instanceof String word
                    && words.meaning(column, word).isEmpty()) {
                unknown.putIfAbsent(SafeText.quoted(word), row.location());
            }
        }
        if (!unknown.isEmpty()) {
            problems.warning(unknown.values().iterator().next() + ": " + column
                    + " has words that are not known, and that equal none in a rule: "
                    + unknown.keySet().stream().limit(WORDS_LISTED).collect(Collectors.joining(", "))
                    + (unknown.size() > WORDS_LISTED ? " and more" : "")
                    + "; write one of " + String.join(", ", words.meaningsOf(column))
                    + ", or add them to [index.review.words." + column + "]");
        }
    }

    /** A country that is misspelt would pass a screen that excludes countries, so it is an error. */
    private static String word(CsvTable table, String column, ScreenWords words) {
        String text = table.requiredText(table.column(column));
        Optional<String> meaning = words.meaning(column, text);
        if (meaning.isEmpty() && ScreenWords.isCountry(column)) {
            throw table.problem(
                    column + " is " + SafeText.quoted(text) + ", which is no known country", CountryCodes.remedy(text));
        }
        return meaning.orElse(text.toLowerCase(Locale.ROOT));
    }

    private static Row row(CsvTable table, Set<String> columns, ReviewKeys.Plan plan) {
        Map<String, Object> cells = new HashMap<>();
        for (String name : columns) {
            Column column = table.column(name);
            if (!table.isEmpty(column)) {
                cells.put(
                        name,
                        switch (requireNonNull(plan.used().get(name))) {
                            case NUMBER -> InputFields.number(table.decimal(column));
                            case FLAG -> table.flag(column);
                            case TEXT -> word(table, name, plan.words());
                            case DATE -> table.date(column);
                        });
            }
        }
        Listing listing = new Listing(
                table.requiredText(table.column("symbol")),
                CurrencyCodes.read(table.text(table.column("currency"))),
                CountryCodes.read(table.text(table.column("country"))),
                null);
        String exchange = table.isEmpty(table.column("exchange"))
                ? CountryCodes.read(table.text(table.column("exchange_country")))
                : table.text(table.column("exchange"));
        return new Row(listing.symbol(), cells, listing, Symbols.canonical(exchange), table.location());
    }
}
