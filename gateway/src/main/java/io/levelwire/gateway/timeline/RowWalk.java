package io.levelwire.gateway.timeline;

import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.table.Printable;
import io.levelwire.gateway.table.Spelling;
import io.levelwire.gateway.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Iterates over the rows of CSV files, reports the invalid ones and continues with the rest. */
public final class RowWalk {
    private RowWalk() {}

    /**
     * Reads every row of some files.
     *
     * @param reader given each open table, finds its columns and returns what to do at each row
     */
    public static void forEach(
            List<Path> files,
            Conventions conventions,
            List<String> required,
            List<String> optional,
            Problems problems,
            Function<Table, Runnable> reader) {
        for (Path file : files) {
            problems.attempt(() -> {
                try (Table table = Table.open(file, conventions, required.toArray(String[]::new))) {
                    warnOfMisspellings(table, required, optional, problems);
                    Runnable row = reader.apply(table);
                    while (next(table, problems)) {
                        problems.attempt(row);
                    }
                }
            });
        }
    }

    /** Makes a value from the current row, and reports the engine's refusal of it at that row. */
    public static <T> Located<T> make(Table table, Supplier<T> maker) {
        return Located.at(table.location(), maker);
    }

    static boolean next(Table table, Problems problems) {
        while (true) {
            try {
                return table.next();
            } catch (BadInputException e) {
                problems.error(String.valueOf(e.getMessage()));
            }
        }
    }

    /** Other columns are ignored, so a misspelt optional one would silently take its default. */
    static void warnOfMisspellings(Table table, List<String> required, List<String> optional, Problems problems) {
        List<String> absent = optional.stream()
                .filter(name -> !table.column(name).isPresent())
                .toList();
        for (String name : table.header()) {
            if (name.length() > 3 && !required.contains(name) && !optional.contains(name)) {
                Spelling.nearest(name, absent)
                        .ifPresent(near -> problems.warning(table.location() + ": the column " + Printable.quoted(name)
                                + " is ignored; did you mean " + near + "?"));
            }
        }
    }
}
