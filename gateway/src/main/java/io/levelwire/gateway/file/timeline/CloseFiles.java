package io.levelwire.gateway.file.timeline;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.file.csv.FileConventions;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The closes of several files, one date at a time. Each file is read once, and its rows may be in any order. */
final class CloseFiles implements AutoCloseable {
    /** This many rows take 12 MiB. */
    static final int MAX_KEPT_ROWS = 1 << 19;

    private final CloseSorter sorted;
    private final Map<String, CloseFile.Row> bySymbol = new HashMap<>();
    private final ProblemReport problems;

    CloseFiles(List<Path> paths, FileConventions conventions, int maxKeptRows, ProblemReport problems) {
        this.problems = problems;
        sorted = new CloseSorter(maxKeptRows);
        WarningSummary missing = new WarningSummary();
        try {
            paths.forEach(path -> CloseFile.read(path, conventions, problems, missing, sorted::add));
        } catch (RuntimeException e) {
            sorted.close();
            throw e;
        }
        sorted.finish();
        missing.reportTo(problems);
    }

    Optional<LocalDate> lastDate() {
        return sorted.lastDate();
    }

    Optional<LocalDate> nextDate() {
        return sorted.nextDate();
    }

    /** Takes the rows of the next date. A symbol given twice must have the same price both times. */
    List<CloseFile.Row> take(LocalDate date) {
        List<CloseFile.Row> rows = new ArrayList<>(bySymbol.size());
        bySymbol.clear();
        sorted.take(date, row -> {
            CloseFile.Row first = bySymbol.putIfAbsent(row.entry().symbol(), row);
            if (first == null) {
                rows.add(row);
            } else if (first.entry().price().compareTo(row.entry().price()) != 0) {
                problems.error(row.location() + ": " + row.entry().symbol() + " has another close for " + date + " at "
                        + first.location() + "; remove the wrong one");
            }
        });
        return rows;
    }

    @Override
    public void close() {
        sorted.close();
    }
}
