package io.levelwire.gateway.file.folder;

import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.file.csv.CsvOutput;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Gives a composition its own files in a folder, so that writing it again replaces it and nothing else. */
public final class CompositionFiles {
    private CompositionFiles() {}

    /**
     * Returns the composition's file, and an instruments file for its constituents that the folder does not list yet.
     *
     * @throws BadInputException if another file has a composition of that basket and date
     */
    public static List<NewFile> of(IndexFolder folder, Composition composition, List<Listing> listings) {
        String suffix = "-" + composition.date() + "-" + NewFile.nameOf(composition.basket()) + ".csv";
        Path file = folder.directory().resolve("compositions" + suffix);
        folder.all(Composition.class)
                .filter(other -> other.value().basket().equals(composition.basket())
                        && other.value().date().equals(composition.date())
                        && !other.location().file().equals(file))
                .findFirst()
                .ifPresent(other -> {
                    throw new BadInputException(
                            other.location(),
                            "the basket already has a composition of " + composition.date(),
                            "remove those rows first");
                });
        List<NewFile> files = new ArrayList<>(List.of(new NewFile(file, text(composition))));
        Path listingFile = folder.directory().resolve("instruments" + suffix);
        Set<String> wanted = composition.constituents().stream()
                .map(Composition.Constituent::symbol)
                .collect(Collectors.toCollection(HashSet::new));
        folder.all(Listing.class)
                .filter(listing -> !listing.location().file().equals(listingFile))
                .forEach(listing -> wanted.remove(listing.value().symbol()));
        List<Listing> unlisted = listings.stream()
                .filter(listing ->
                        wanted.contains(listing.symbol()) && !(listing.currency() + listing.country()).isEmpty())
                .toList();
        if (!unlisted.isEmpty()) {
            StringWriter text = new StringWriter();
            CsvOutput csv = new CsvOutput(text, "symbol", "currency", "country");
            unlisted.forEach(listing -> csv.text(listing.symbol())
                    .text(listing.currency())
                    .text(listing.country())
                    .endRow());
            files.add(0, new NewFile(listingFile, text.toString()));
        }
        return files;
    }

    /** Returns a composition as CSV. */
    public static String text(Composition composition) {
        StringWriter text = new StringWriter();
        List<String> header = new ArrayList<>(List.of("date", "basket", "symbol", "as_of"));
        header.addAll(composition.byWeight() ? List.of("weight") : List.of("shares", "free_float", "cap_factor"));
        if (composition.keepsIndexShares()) {
            header.add("keep_index_shares");
        }
        CsvOutput csv = new CsvOutput(text, header.toArray(String[]::new));
        for (Composition.Constituent constituent : composition.constituents()) {
            csv.plain(composition.date().toString())
                    .text(composition.basket())
                    .text(constituent.symbol())
                    .plain(composition.asOf().toString())
                    .number(constituent.amount().stripTrailingZeros());
            if (!composition.byWeight()) {
                csv.number(constituent.freeFloat()).number(constituent.capFactor());
            }
            if (composition.keepsIndexShares()) {
                csv.plain("true");
            }
            csv.endRow();
        }
        return text.toString();
    }
}
