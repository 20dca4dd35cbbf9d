package io.levelwire.gateway.tool.importing;

import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.file.csv.Column;
import io.levelwire.gateway.file.csv.CsvTable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A provider's header, whose columns are found by any of their spellings. */
final class ProviderColumns {
    private static final Pattern UNIT = Pattern.compile("\\(.*?\\)");
    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]+");

    private final List<String> cells;
    private final List<String> keys;

    ProviderColumns(List<String> cells) {
        this.cells = cells;
        keys = cells.stream().map(ProviderColumns::key).toList();
    }

    /** Returns a name's letters and digits in lower case, without a unit in brackets: {@code Weight (%)} is {@code weight}. */
    static String key(String name) {
        return PUNCTUATION
                .matcher(UNIT.matcher(name).replaceAll(""))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    /** Splits a list of keys at its white space. */
    static List<String> keys(String text) {
        return List.of(text.strip().split("\\s+", -1));
    }

    /** Returns the column of the first spelling that the header has. */
    Optional<Column> find(List<String> spellings) {
        return spellings.stream()
                .map(keys::indexOf)
                .filter(index -> index >= 0)
                .findFirst()
                .map(this::at);
    }

    /** Returns the columns whose names differ from this one's only in punctuation or a unit, and this one. */
    List<Column> like(Column column) {
        return all().stream()
                .filter(other -> keys.get(other.index()).equals(keys.get(column.index())))
                .toList();
    }

    /** Returns the only one of some columns. Taking the first of several could take the wrong one. */
    static Column only(List<Column> candidates, String fact, CsvTable table) {
        if (candidates.size() > 1) {
            throw table.problem(
                    "two columns could be the " + fact + ", "
                            + SafeText.quoted(candidates.get(0).name()) + " and "
                            + SafeText.quoted(candidates.get(1).name()),
                    "remove or rename one of them");
        }
        return candidates.get(0);
    }

    boolean has(String key) {
        return keys.contains(key);
    }

    /** Tells whether another column has the same name. */
    boolean isRepeated(Column column) {
        return cells.stream().filter(column.name()::equalsIgnoreCase).count() > 1;
    }

    /** Returns the columns that have a name. */
    List<Column> all() {
        return IntStream.range(0, cells.size())
                .filter(index -> !cells.get(index).isEmpty())
                .mapToObj(this::at)
                .toList();
    }

    private Column at(int index) {
        return new Column(SafeText.of(cells.get(index)), index);
    }
}
