package io.levelwire.gateway.file.folder;

import io.levelwire.codecs.sbe.ListingEncoder;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.CountryCodes;
import io.levelwire.gateway.file.csv.CsvTable;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.RowIterator;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads {@code instruments.csv}. */
final class ListingRows {
    private ListingRows() {}

    static List<ReferenceInput> read(List<Path> files, FileConventions conventions, ProblemReport problems) {
        Map<String, Located<Listing>> listings = new LinkedHashMap<>();
        RowIterator.forEach(
                files,
                conventions,
                List.of("symbol"),
                List.of("currency", "country", "last_trade"),
                problems,
                table -> () -> {
                    Listing row = table.location()
                            .validate(() -> new Listing(
                                    table.requiredText(table.column("symbol")),
                                    table.vocabulary().currency(table.text(table.column("currency"))),
                                    country(table),
                                    table.optionalDate(table.column("last_trade"))));
                    Located<Listing> first = listings.putIfAbsent(row.symbol(), new Located<>(row, table.location()));
                    if (first != null && !first.value().equals(row)) {
                        throw table.problem(
                                row.symbol() + " is listed otherwise at " + first.location(), "remove the wrong row");
                    }
                });
        return listings.values().stream().map(ReferenceInput::of).toList();
    }

    /** A short code may be the folder's own. Anything longer must be a country. */
    private static String country(CsvTable table) {
        String text = table.text(table.column("country"));
        String code = table.vocabulary().country(text);
        if (code.length() > ListingEncoder.countryLength()) {
            throw table.problem(SafeText.quoted(text) + " is no country", CountryCodes.remedy(text));
        }
        return code;
    }
}
