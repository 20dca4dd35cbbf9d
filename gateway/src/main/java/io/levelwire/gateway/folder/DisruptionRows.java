package io.levelwire.gateway.folder;

import io.levelwire.engine.futures.Disruption;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.timeline.RowWalk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code disruptions.csv}. */
final class DisruptionRows {
    private DisruptionRows() {}

    static List<Reference> read(List<Path> files, Conventions conventions, Problems problems) {
        List<Reference> disruptions = new ArrayList<>();
        RowWalk.forEach(
                files,
                conventions,
                List.of("date", "symbol"),
                List.of(),
                problems,
                table -> () -> disruptions.add(Reference.of(RowWalk.make(
                        table,
                        () -> new Disruption(
                                table.date(table.column("date")), table.requiredText(table.column("symbol")))))));
        return disruptions;
    }
}
