package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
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
        WarningSummary ignored = new WarningSummary();
        for (Path file : files) {
            problems.attempt(() -> {
                try (CsvTable table = CsvTable.open(file, conventions, required.toArray(String[]::new))) {
                    IgnoredColumns.check(table, required, optional, ignored);
                    Runnable row = reader.apply(table);
                    while (next(table, problems)) {
                        problems.attempt(row);
                    }
                }
            });
        }
        ignored.reportTo(problems);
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
}
