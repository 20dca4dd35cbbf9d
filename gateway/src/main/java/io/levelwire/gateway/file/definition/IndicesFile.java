package io.levelwire.gateway.file.definition;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.gateway.error.Located;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.csv.DateOrder;
import io.levelwire.gateway.file.csv.FileConventions;
import io.levelwire.gateway.file.csv.FolderVocabulary;
import io.levelwire.gateway.file.toml.TomlKeys;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The content of {@code indices.toml}.
 *
 * @param calendars those that the indices use
 * @param indices each after its underlying, as the engine requires
 * @param tables by canonical id, for the keys that the engine does not read
 */
public record IndicesFile(
        FileConventions conventions,
        List<TradingCalendar> calendars,
        List<Located<IndexDefinition>> indices,
        Map<String, TomlKeys> tables) {
    /** The file's name in a folder. */
    public static final String FILE = "indices.toml";

    /** Reads the file, leaving out and reporting the tables that are wrong. */
    public static IndicesFile read(Path file, ProblemReport problems) {
        return read(file, FolderVocabulary.USUAL, problems);
    }

    /** Does the same with a given vocabulary, which then holds for the folder's other files too. */
    public static IndicesFile read(Path file, FolderVocabulary vocabulary, ProblemReport problems) {
        TomlKeys top = TomlKeys.read(file).with(vocabulary);
        FileConventions conventions = conventions(top);
        CalendarTables calendars = new CalendarTables(problems);
        for (TomlKeys keys : top.tables("calendar")) {
            if (problems.attempt(() -> calendars.read(keys))) {
                keys.rejectUnknown(problems);
            }
        }
        List<TomlKeys> tables = top.tables("index");
        IndexTables indices = IndexTables.read(tables, calendars, problems);
        top.rejectUnknown(problems);
        if (tables.isEmpty()) {
            problems.error(file + ": there is no index; add an [[index]] table");
        }
        return new IndicesFile(conventions, List.copyOf(calendars.used()), indices.definitions(), indices.tables());
    }

    /** Reads the top-level keys that give the format of the folder's CSV files. */
    public static FileConventions conventions(TomlKeys top) {
        return new FileConventions(
                top.choice("date_order", DateOrder.class).orElse(null),
                top.choice("decimal_mark", Map.of(".", '.', ",", ',')).orElse(null),
                top.zone("timezone").orElse(null),
                top.text("encoding").map(name -> charset(top, name)).orElse(null),
                top.vocabulary());
    }

    /** Returns the format settings of the index folder that contains a file, or none if there is no such folder. */
    public static FileConventions conventionsBeside(Path file) {
        Path toml = file.resolveSibling(FILE);
        return Files.exists(toml) ? conventions(TomlKeys.read(toml)) : FileConventions.NONE;
    }

    public <D extends IndexDefinition> Stream<D> of(Class<D> type) {
        return indices.stream().map(Located::value).filter(type::isInstance).map(type::cast);
    }

    public Located<IndexDefinition> index(String id) {
        return indices.stream()
                .filter(index -> Symbols.key(index.value().terms().id()) == Symbols.key(id))
                .findFirst()
                .orElseThrow(() -> SpellingSuggestion.unknown("there is no index", id, ids(), "name one from " + FILE));
    }

    public List<String> ids() {
        return of(IndexDefinition.class).map(index -> index.terms().id()).toList();
    }

    /** Returns the table of one of the indices, which falls back on its preset. */
    public TomlKeys keysOf(IndexDefinition index) {
        return requireNonNull(tables.get(Symbols.canonical(index.terms().id())));
    }

    public TradingCalendar calendarOf(IndexDefinition index) {
        return calendar(index.terms().hours().calendar());
    }

    /** Returns a calendar that one of the indices uses. */
    public TradingCalendar calendar(String name) {
        return calendars.stream()
                .filter(calendar -> calendar.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    private static Charset charset(TomlKeys top, String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw top.problem(
                    "encoding", "there is no encoding " + SafeText.quoted(name), "use a name such as windows-1252");
        }
    }
}
