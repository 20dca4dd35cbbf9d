package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Iterates over the rows of CSV files, reports the invalid ones and continues with the rest. */
public final class RowIterator {
    private RowIterator() {}

    /**
     * Reads every row of some files.
     *
     * @param reader given each open table, finds its columns and returns what to do at each row
     */
    public static void forEach(
            List<Path> files,
            FileConventions conventions,
            List<String> required,
            List<String> optional,
            ProblemReport problems,
            Function<CsvTable, Runnable> reader) {
        for (Path file : files) {
            problems.attempt(() -> {
                try (CsvTable table = CsvTable.open(file, conventions, required.toArray(String[]::new))) {
                    warnOfMisspellings(table, required, optional, problems);
                    Runnable row = reader.apply(table);
                    while (next(table, problems)) {
                        problems.attempt(row);
                    }
                }
            });
        }
    }

    public static boolean next(CsvTable table, ProblemReport problems) {
        while (true) {
            try {
                return table.next();
            } catch (BadInputException e) {
                problems.error(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Other columns are ignored, so a misspelt optional one would silently take its default. */
    public static void warnOfMisspellings(
            CsvTable table, List<String> required, List<String> optional, ProblemReport problems) {
        List<String> absent = optional.stream()
                .filter(name -> !table.column(name).isPresent())
                .toList();
        for (String name : table.header()) {
            if (name.length() > 3 && !required.contains(name) && !optional.contains(name)) {
                SpellingSuggestion.nearest(name, absent)
                        .ifPresent(near -> problems.warning(table.location() + ": the column " + SafeText.quoted(name)
                                + " is ignored; did you mean " + near + "?"));
            }
        }
    }
}
