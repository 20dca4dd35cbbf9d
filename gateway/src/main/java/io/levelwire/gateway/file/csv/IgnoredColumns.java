package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.error.WarningSummary.Warning;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Warns of columns that are ignored but look meant. An optional column would silently take its default. */
public final class IgnoredColumns {
    /** Shorter names are all within an edit or two of each other. */
    private static final int MIN_MISSPELT_CHARS = 4;

    private IgnoredColumns() {}

    /** Looks at the header of a table that has just been opened. */
    public static void check(CsvTable table, List<String> required, List<String> optional, WarningSummary warnings) {
        List<String> wanted =
                Stream.concat(required.stream(), optional.stream()).toList();
        List<String> absent = optional.stream()
                .filter(name -> !table.column(name).isPresent())
                .toList();
        Set<Integer> read = wanted.stream()
                .flatMap(name -> table.places(name).stream().limit(1))
                .collect(Collectors.toSet());
        for (int index = 0; index < table.header().size(); index++) {
            String name = table.header().get(index);
            if (!read.contains(index)) {
                rival(table, index, wanted)
                        .or(() -> meant(name, absent).map(column -> "did you mean " + column + "?"))
                        .ifPresent(remedy -> warnings.add(() -> new Warning(
                                table.location(),
                                name,
                                "the column " + SafeText.quoted(name) + " is ignored",
                                remedy)));
            }
        }
    }

    /** Returns the remedy for a column that has lost to another of the same meaning. */
    private static Optional<String> rival(CsvTable table, int index, List<String> wanted) {
        // Beside an ex-date, an action's plain date may be that of its announcement or payment.
        boolean isExDate = wanted.contains("type") && table.header().get(index).matches("ex_?(dividend_)?date");
        return wanted.stream()
                .filter(column -> table.places(column).contains(index) || (isExDate && column.equals("date")))
                .findFirst()
                .map(column ->
                        SafeText.quoted(table.header().get(table.column(column).index())) + " is read as " + column
                                + ": give that name to the right one alone");
    }

    private static Optional<String> meant(String name, List<String> absent) {
        Optional<String> misspelt =
                name.length() < MIN_MISSPELT_CHARS ? Optional.empty() : SpellingSuggestion.nearest(name, absent);
        return misspelt.or(() -> absent.stream()
                .filter(column -> ColumnSynonyms.looksLike(name, column))
                .findFirst());
    }
}
