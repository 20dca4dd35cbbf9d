package io.levelwire.gateway.file.csv;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.SafeText;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** A table's header row and its separator. */
final class Header {
    private static final Pattern GAPS = Pattern.compile("[\\s_\\p{Pd}\\p{Z}]+");

    private final FilePart part;
    private final FileLocation location;
    private final char separator;
    private final Row row;
    private final List<String> required;
    private final FolderVocabulary vocabulary;
    private final List<String> names;
    private final List<String> keys;
    private final Map<String, Column> found = new HashMap<>();

    Header(FilePart part, char separator, Row row, List<String> required, FolderVocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.required = required;
        this.part = part;
        this.location = new FileLocation(part.file(), row.line());
        this.separator = separator;
        this.row = row;
        names = row.cells().stream()
                .limit(row.filledWidth())
                .map(Header::normalise)
                .toList();
        keys = names.stream().map(Header::key).toList();
    }

    FilePart part() {
        return part;
    }

    boolean isOfSheet() {
        return part.kind() == FilePart.Kind.SHEET;
    }

    FileLocation location() {
        return location;
    }

    char separator() {
        return separator;
    }

    /** Returns the names up to the last column that has one. */
    List<String> names() {
        return names;
    }

    /** Returns the same cells as they are written. */
    List<String> cells() {
        return row.cells().subList(0, names.size());
    }

    /** Returns the number of cells, named or not. */
    int width() {
        return row.cells().size();
    }

    boolean has(String name) {
        return !places(name).isEmpty();
    }

    /** Returns the columns of a name or, if there is none, those of its synonyms, the most trusted first. */
    List<Integer> places(String name) {
        String normalised = normalise(name);
        int own = keys.indexOf(key(normalised));
        return own >= 0
                ? List.of(own)
                : vocabulary.synonyms(normalised, !required.isEmpty() && !required.contains(name)).stream()
                        .map(synonym -> keys.indexOf(key(synonym)))
                        .filter(index -> index >= 0)
                        .toList();
    }

    /** Tells whether a column has this very name, and not a synonym. */
    boolean hasExactly(String name) {
        return keys.contains(key(normalise(name)));
    }

    /** Finds a column. A duplicate name is an error only when it is looked up. */
    Column column(String name) {
        Column column = found.get(name);
        return column != null ? column : found.computeIfAbsent(name, this::find);
    }

    private Column find(String name) {
        List<Integer> places = places(name);
        if (places.isEmpty()) {
            return new Column(name, Column.ABSENT);
        }
        int index = places.get(0);
        String key = keys.get(index);
        if (index != keys.lastIndexOf(key)) {
            throw new BadInputException(
                    location,
                    "columns " + (index + 1) + " and " + (keys.lastIndexOf(key) + 1) + " are both named "
                            + SafeText.quoted(hasExactly(name) ? name : names.get(index)),
                    "remove or rename one of them");
        }
        return new Column(name, index);
    }

    /** Returns whether a row is this header again, as in files that were joined. */
    boolean isRepeatedBy(Row other) {
        for (int i = 0; i < names.size(); i++) {
            if (!row.cell(i).equalsIgnoreCase(other.cell(i))) {
                return false;
            }
        }
        return true;
    }

    private static String normalise(String name) {
        String lower = Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
        return GAPS.matcher(lower).replaceAll("_");
    }

    /** Removes the word separators, so that an optional column written as {@code FreeFloat} is not silently ignored. */
    private static String key(String normalised) {
        return normalised.replace("_", "");
    }
}
