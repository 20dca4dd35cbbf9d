package io.levelwire.gateway.file.folder;

import io.levelwire.engine.futures.MarketDisruption;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code disruptions.csv}. */
final class DisruptionRows {
    private DisruptionRows() {}

    static List<ReferenceInput> read(List<Path> files, FileConventions conventions, ProblemReport problems) {
        List<ReferenceInput> disruptions = new ArrayList<>();
        RowIterator.forEach(
                files,
                conventions,
                List.of("date", "symbol"),
                List.of(),
                problems,
                table -> () -> disruptions.add(ReferenceInput.of(RowIterator.make(
                        table,
                        () -> new MarketDisruption(
                                table.date(table.column("date")), table.requiredText(table.column("symbol")))))));
        return disruptions;
    }
}
