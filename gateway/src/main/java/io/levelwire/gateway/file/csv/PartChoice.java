package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.SafeText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Chooses the sheet of a workbook, or the file of a zip archive, that holds the table. It never picks one of equals. */
final class PartChoice {
    /** Where no column is required, a table is known by these, or else by its width. */
    private static final List<String> USUAL_COLUMNS = List.of("date", "observation_date", "time", "symbol", "price");

    private static final Pattern TABLE_NAME = Pattern.compile("(?i).*\\.(csv|tsv|txt|gz|xlsx|zip)");
    private static final Pattern NOTES_NAME = Pattern.compile("(?i)(.*/)?(read.?me|licen[cs]e|notice)[^/]*");
    private static final int NAMES_SHOWN = 6;

    private PartChoice() {}

    /** Returns the header of the only part with the required columns or, among several, of the one named as the file. */
    static Header header(Path file, FileConventions conventions, List<String> required) {
        List<FilePart> parts = candidates(file);
        if (parts.size() == 1) {
            return HeaderSearch.find(parts.get(0), conventions, required);
        }
        List<Header> found = new ArrayList<>();
        for (FilePart part : parts) {
            // A part that cannot be read is an error: it may be the one that was meant.
            Header header = HeaderSearch.nearest(part, conventions, required);
            if (header != null) {
                found.add(header);
            }
        }
        if (found.isEmpty()) {
            return HeaderSearch.find(parts.get(0), conventions, required);
        }
        List<String> wanted = required.isEmpty() ? USUAL_COLUMNS : required;
        ToLongFunction<Header> fit = header -> {
            long columns = wanted.stream().filter(header::has).count();
            return !required.isEmpty()
                    ? columns
                    : columns > 0 ? Long.MAX_VALUE : header.names().size();
        };
        long bestFit = found.stream().mapToLong(fit).max().orElseThrow();
        List<Header> best = found.stream()
                .filter(header -> fit.applyAsLong(header) == bestFit)
                .toList();
        // Where no part has all the columns, the search names those that the nearest lacks.
        Header chosen = bestFit < required.size() ? best.get(0) : only(best);
        return HeaderSearch.find(chosen.part(), conventions, required);
    }

    /** The same for a header that is known by a test of its cells. Returns nothing if no part has one. */
    static Optional<Header> firstHeader(Path file, FileConventions conventions, Predicate<List<String>> isHeader) {
        List<Header> found = candidates(file).stream()
                .flatMap(part -> HeaderSearch.first(part, conventions, isHeader).stream())
                .toList();
        return found.isEmpty() ? Optional.empty() : Optional.of(only(found));
    }

    private static Header only(List<Header> headers) {
        List<Header> named =
                headers.stream().filter(header -> header.part().isNamedAsFile()).toList();
        boolean isSettled = named.size() == 1
                && headers.stream()
                        .noneMatch(
                                header -> header.part().continues(named.get(0).part()));
        if (headers.size() > 1 && !isSettled) {
            throw several(headers.stream().map(Header::part).toList());
        }
        return (named.isEmpty() ? headers : named).get(0);
    }

    /** Returns the part to read as plain text, where no columns tell. */
    static FilePart first(Path file) {
        return candidates(file).get(0);
    }

    /** Leaves out an archive's documents and pictures, and notes, unless there is nothing else. */
    private static List<FilePart> candidates(Path file) {
        List<FilePart> parts = FilePart.all(file);
        List<FilePart> tables = parts.stream()
                .filter(part -> part.kind() != FilePart.Kind.ZIPPED
                        || TABLE_NAME.matcher(part.name()).matches())
                .filter(part -> !NOTES_NAME.matcher(part.name()).matches())
                .toList();
        return tables.isEmpty() ? parts : tables;
    }

    private static BadInputException several(List<FilePart> parts) {
        boolean areSheets = parts.get(0).kind() == FilePart.Kind.SHEET;
        String names = parts.stream()
                .limit(NAMES_SHOWN)
                .map(part -> SafeText.quoted(part.name()))
                .collect(Collectors.joining(", "));
        return new BadInputException(
                parts.get(0).file(),
                parts.size() + (areSheets ? " sheets of the workbook" : " files in the zip archive")
                        + " could be the table: " + names + (parts.size() > NAMES_SHOWN ? " and more" : ""),
                areSheets
                        ? "name one sheet as the file is named, hide the others, or save each as a file of its own"
                        : "unpack it, and use each file on its own");
    }
}
