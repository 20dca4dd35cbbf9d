package io.levelwire.gateway.folder;

import io.levelwire.engine.price.Listing;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.timeline.RowWalk;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads {@code instruments.csv}. */
final class ListingRows {
    private ListingRows() {}

    static List<Reference> read(List<Path> files, Conventions conventions, Problems problems) {
        Map<String, Located<Listing>> listings = new LinkedHashMap<>();
        RowWalk.forEach(
                files,
                conventions,
                List.of("symbol"),
                List.of("currency", "country", "last_trade"),
                problems,
                table -> () -> {
                    Located<Listing> row = RowWalk.make(
                            table,
                            () -> new Listing(
                                    table.requiredText(table.column("symbol")),
                                    table.text(table.column("currency")),
                                    table.text(table.column("country")),
                                    table.optionalDate(table.column("last_trade"))));
                    Located<Listing> first = listings.putIfAbsent(row.value().symbol(), row);
                    if (first != null && !first.value().equals(row.value())) {
                        throw table.problem(
                                row.value().symbol() + " is listed otherwise at " + first.location(),
                                "remove the wrong row");
                    }
                });
        return listings.values().stream().map(Reference::of).toList();
    }
}
