package io.levelwire.gateway.file.timeline;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.WarningSummary;
import io.levelwire.gateway.file.csv.FileConventions;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The closes of several files, one date at a time. */
final class CloseFiles implements AutoCloseable {
    /** The rows that are kept, to spare the second reading, take at most a sixteenth of the heap. */
    static final long MAX_KEPT_ROWS =
            Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 16 / PackedCloses.ROW_BYTES);

    private final List<CloseFile> files = new ArrayList<>();
    private final Map<String, CloseFile.Row> bySymbol = new HashMap<>();
    private final ProblemReport problems;

    CloseFiles(List<Path> paths, FileConventions conventions, long maxKeptRows, ProblemReport problems) {
        this.problems = problems;
        long room = maxKeptRows;
        WarningSummary missing = new WarningSummary();
        for (Path path : paths) {
            CloseFile file = new CloseFile(path, conventions, room, problems, missing);
            files.add(file);
            room -= file.keptRows();
        }
        missing.reportTo(problems);
    }

    Optional<LocalDate> lastDate() {
        return files.stream()
                .flatMap(file -> Stream.ofNullable(file.lastDate()))
                .max(Comparator.naturalOrder());
    }

    Optional<LocalDate> nextDate() {
        return files.stream()
                .flatMap(file -> Stream.ofNullable(file.nextDate()))
                .min(Comparator.naturalOrder());
    }

    /** Takes the rows of the next date. A symbol given twice must have the same price both times. */
    List<CloseFile.Row> take(LocalDate date) {
        List<CloseFile.Row> rows = new ArrayList<>(bySymbol.size());
        bySymbol.clear();
        for (CloseFile file : files) {
            while (date.equals(file.nextDate())) {
                CloseFile.Row row = file.take();
                CloseFile.Row first = bySymbol.putIfAbsent(row.entry().symbol(), row);
                if (first == null) {
                    rows.add(row);
                } else if (first.entry().price().compareTo(row.entry().price()) != 0) {
                    problems.error(row.location() + ": " + row.entry().symbol() + " has another close for " + date
                            + " at " + first.location() + "; remove the wrong one");
                }
            }
        }
        return rows;
    }

    @Override
    public void close() {
        files.forEach(CloseFile::close);
    }
}
