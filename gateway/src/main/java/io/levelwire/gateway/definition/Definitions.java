package io.levelwire.gateway.definition;

import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.calendar.TradingCalendar;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.gateway.fault.Located;
import io.levelwire.gateway.fault.Problems;
import io.levelwire.gateway.settings.Keys;
import io.levelwire.gateway.table.Conventions;
import io.levelwire.gateway.table.DateOrder;
import io.levelwire.gateway.table.Printable;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The content of {@code indices.toml}.
 *
 * @param calendars those that the indices use
 * @param indices in an order in which the engine can take them
 */
public record Definitions(
        Conventions conventions, List<TradingCalendar> calendars, List<Located<IndexDefinition>> indices) {
    /** The file's name in a folder. */
    public static final String FILE = "indices.toml";

    /** Reads the keys of one type of index. */
    private interface TypeReader {
        IndexDefinition read(Keys keys, IndexTerms terms, CalendarTables calendars);
    }

    private static final Map<String, TypeReader> TYPES =
            Map.of("equity", EquityKeys::read, "futures", (keys, terms, calendars) -> FuturesKeys.read(keys, terms));

    /** Reads the file, leaving out and reporting the tables that are wrong. */
    public static Definitions read(Path file, Problems problems) {
        Keys top = Keys.read(file);
        Conventions conventions = conventions(top);
        CalendarTables calendars = new CalendarTables();
        for (Keys keys : top.tables("calendar")) {
            if (problems.attempt(() -> calendars.read(keys))) {
                keys.rejectUnknown(problems);
            }
        }
        Map<String, Located<IndexDefinition>> indices = new LinkedHashMap<>();
        Presets presets = new Presets();
        List<Keys> tables = top.tables("index");
        for (Keys keys : tables) {
            if (problems.attempt(() ->
                    add(indices, keys, Located.at(keys.location(), () -> index(keys, presets, calendars))))) {
                keys.rejectUnknown(problems);
            }
        }
        top.rejectUnknown(problems);
        if (tables.isEmpty()) {
            problems.error(file + ": there is no index; add an [[index]] table");
        }
        return new Definitions(conventions, List.copyOf(calendars.used()), List.copyOf(indices.values()));
    }

    /** Reads the top-level keys that settle how the folder's CSV files are written. */
    public static Conventions conventions(Keys top) {
        return new Conventions(
                top.choice("date_order", Map.of("dmy", DateOrder.DMY, "mdy", DateOrder.MDY, "ymd", DateOrder.YMD))
                        .orElse(null),
                top.choice("decimal_mark", Map.of(".", '.', ",", ',')).orElse(null),
                top.zone("timezone").orElse(null),
                top.text("encoding").map(name -> charset(top, name)).orElse(null));
    }

    /** Returns the definitions of one type. */
    public <D extends IndexDefinition> Stream<D> of(Class<D> type) {
        return indices.stream().map(Located::value).filter(type::isInstance).map(type::cast);
    }

    private static IndexDefinition index(Keys keys, Presets presets, CalendarTables calendars) {
        presets.apply(keys);
        return keys.required("type", key -> keys.choice(key, TYPES))
                .read(keys, TermsKeys.read(keys, TermsKeys.Defaults.STANDARD, calendars), calendars);
    }

    private static void add(Map<String, Located<IndexDefinition>> indices, Keys keys, Located<IndexDefinition> index) {
        String id = index.value().terms().id();
        Located<IndexDefinition> first = indices.putIfAbsent(Symbols.canonical(id), index);
        if (first != null) {
            throw keys.problem(
                    "id",
                    "the id " + Printable.quoted(id) + " is taken at line "
                            + first.location().line(),
                    "rename one");
        }
    }

    private static Charset charset(Keys top, String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw top.problem(
                    "encoding", "there is no encoding " + Printable.quoted(name), "use a name such as windows-1252");
        }
    }
}
