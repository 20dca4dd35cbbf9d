package io.levelwire.gateway.file.timeline;

import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FileConventions;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The closes of several files, one date at a time. */
final class CloseFiles implements AutoCloseable {
    private final List<CloseFile> files;
    private final ProblemReport problems;

    CloseFiles(List<Path> paths, FileConventions conventions, ProblemReport problems) {
        this.problems = problems;
        files = paths.stream()
                .map(path -> new CloseFile(path, conventions, problems))
                .toList();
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
        Map<String, CloseFile.Row> rows = new LinkedHashMap<>();
        for (CloseFile file : files) {
            while (date.equals(file.nextDate())) {
                CloseFile.Row row = file.take();
                CloseFile.Row first = rows.putIfAbsent(row.entry().symbol(), row);
                if (first != null && first.entry().price().compareTo(row.entry().price()) != 0) {
                    problems.error(row.location() + ": " + row.entry().symbol() + " has another close for " + date
                            + " at " + first.location() + "; remove the wrong one");
                }
            }
        }
        return List.copyOf(rows.values());
    }

    @Override
    public void close() {
        files.forEach(CloseFile::close);
    }
}
