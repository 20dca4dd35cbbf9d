package io.levelwire.gateway.file.toml;

import static java.util.Objects.requireNonNull;

import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.error.SpellingSuggestion;
import io.levelwire.gateway.file.csv.FolderVocabulary;
import io.levelwire.gateway.file.csv.TextFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/**
 * One TOML table, read key by key. A value of the wrong type, a missing key and a key that is never read are errors
 * that name their line. A table can fall back on another, as an index does on its preset.
 */
public final class TomlKeys {
    private static final Pattern NUMBER_AFTER_KEY =
            Pattern.compile("=\\s*([-+]?[0-9][0-9_]*(?:\\.[0-9_]+)?(?:[eE][-+]?[0-9]{1,3})?)");

    private final TomlTable table;
    private final FileLocation location;
    private final List<String> lines;
    private final FolderVocabulary vocabulary;
    private final Map<String, String> spellings = new LinkedHashMap<>();
    private final Set<String> asked = new TreeSet<>();
    private @Nullable TomlKeys fallback;

    private TomlKeys(TomlTable table, FileLocation location, List<String> lines, FolderVocabulary vocabulary) {
        this.table = table;
        this.location = location;
        this.lines = lines;
        this.vocabulary = vocabulary;
        for (String key : table.keySet()) {
            if (spellings.put(key.toLowerCase(Locale.ROOT), key) != null) {
                throw problem(key, "the key " + SafeText.quoted(key) + " is given twice", "remove one");
            }
        }
    }

    public static TomlKeys read(Path file) {
        return parse(file, TextFile.read(file));
    }

    public static TomlKeys parse(Path file, String text) {
        TomlParseResult result;
        try {
            result = Toml.parse(text);
        } catch (StackOverflowError e) {
            throw new BadInputException(file, "brackets are nested too deeply", "no key needs more than two levels");
        }
        if (result.hasErrors()) {
            TomlParseError first = result.errors().get(0);
            throw new BadInputException(
                    new FileLocation(file, first.position().line()),
                    SafeText.of(String.valueOf(first.getMessage())),
                    "write it as TOML, with text in quotes");
        }
        return new TomlKeys(result, FileLocation.of(file), text.lines().toList(), FolderVocabulary.USUAL);
    }

    /** Takes the keys that this table lacks from another. */
    public void fallBackOn(TomlKeys other) {
        fallback = other;
    }

    /** Returns the table that it falls back on, for keys that only a preset may have. */
    public Optional<TomlKeys> preset() {
        return Optional.ofNullable(fallback);
    }

    public FileLocation location() {
        return location;
    }

    /** Returns the table's own keys, in lower case. */
    public Set<String> names() {
        return Collections.unmodifiableSet(spellings.keySet());
    }

    /** Tells whether this table itself gives a key. */
    public boolean gives(String key) {
        asked.add(key);
        return spellings.containsKey(key);
    }

    public Optional<String> text(String key) {
        return value(key, String.class, "text in quotes").map(String::strip);
    }

    /** Returns the value mapped to one of a few words, which may be in any letter case. */
    public <T> Optional<T> choice(String key, Map<String, T> meanings) {
        return text(key).map(word -> {
            T meaning = meanings.get(word.toLowerCase(Locale.ROOT));
            if (meaning == null) {
                throw problem(
                        key,
                        key + " cannot be " + SafeText.quoted(word),
                        "use one of " + String.join(", ", new TreeSet<>(meanings.keySet())));
            }
            return meaning;
        });
    }

    /** Reads a constant by its name, with hyphens for underscores. Those that SBE adds to an enum are no choice. */
    public <E extends Enum<E>> Optional<E> choice(String key, Class<E> type) {
        return choice(
                key,
                EnumSet.allOf(type).stream()
                        .filter(InputFields::isKnown)
                        .collect(Collectors.toMap(
                                value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'), value -> value)));
    }

    /** Reads a choice of two words, of which the first is the default. */
    public boolean isSecond(String key, String first, String second) {
        return choice(key, Map.of(first, false, second, true)).orElse(false);
    }

    public Optional<Boolean> flag(String key) {
        return value(key, Boolean.class, "true or false");
    }

    public Optional<Integer> integer(String key, int min, int max) {
        String kind = "a whole number from " + min + " to " + max;
        return value(key, Long.class, kind).map(value -> {
            if (value < min || value > max) {
                throw wrongKind(key, kind);
            }
            return value.intValue();
        });
    }

    /** Returns a number exactly as it is written: TOML parsers would make it a double. */
    public Optional<BigDecimal> decimal(String key) {
        return value(key, Number.class, "a number").map(value -> {
            if (value instanceof Long whole) {
                return BigDecimal.valueOf(whole);
            }
            TomlKeys owner = requireNonNull(owner(key));
            TomlPosition position = requireNonNull(owner.table.inputPositionOf(List.of(owner.spelling(key))));
            String line = owner.lines.get(position.line() - 1);
            Matcher written = NUMBER_AFTER_KEY.matcher(line);
            if (!Double.isFinite(value.doubleValue())
                    || !written.find(line.offsetByCodePoints(0, position.column() - 1))) {
                throw wrongKind(key, "a number");
            }
            return new BigDecimal(written.group(1).replace("_", ""));
        });
    }

    /** Returns an expression, which may be written as text or as a plain number. */
    public Optional<String> formula(String key) {
        return value(key, Object.class, "")
                .flatMap(value -> value instanceof Number ? decimal(key).map(BigDecimal::toPlainString) : text(key));
    }

    /** Returns a key that is itself a date, as in {@code { 2025-12-24 = 13:00:00 }}. */
    public LocalDate dateOfKey(String key) {
        LocalDate date = temporal(
                key, key, LocalDate.class, LocalDate::parse, "a date such as 2025-12-24 before the equals sign");
        return locationOf(key).validate(() -> InputFields.date(date));
    }

    public Optional<LocalDate> date(String key) {
        return value(key, Object.class, "")
                .map(value -> temporal(key, value, LocalDate.class, LocalDate::parse, "a date such as 2025-07-02"));
    }

    public Optional<LocalTime> time(String key) {
        return value(key, Object.class, "")
                .map(value -> temporal(key, value, LocalTime.class, LocalTime::parse, "a time such as 09:30:00"));
    }

    /** Returns a duration such as {@code "15s"} in nanoseconds. */
    public Optional<Long> durationNs(String key) {
        return text(key).map(text -> Durations.parseNs(text).orElseThrow(() -> wrongKind(key, Durations.FORM)));
    }

    public Optional<ZoneId> zone(String key) {
        return text(key).map(name -> {
            try {
                return ZoneId.of(ZoneNames.ANY_CASE.getOrDefault(name, name));
            } catch (DateTimeException e) {
                throw problem(
                        key,
                        "there is no time zone " + SafeText.quoted(name),
                        SpellingSuggestion.remedy(
                                name,
                                new TreeSet<>(ZoneNames.ANY_CASE.values()),
                                "use a name such as America/Sao_Paulo"));
            }
        });
    }

    /** Returns a list whose items all have one type. {@code kind} names that type in the plural, for the error. */
    public <T> Optional<List<T>> list(String key, Class<T> type, String kind) {
        return value(key, TomlArray.class, "a list of " + kind).map(array -> {
            if (!array.toList().stream().allMatch(type::isInstance)) {
                throw wrongKind(key, "a list of " + kind);
            }
            return array.toList().stream().map(type::cast).toList();
        });
    }

    public Optional<List<Integer>> integers(String key) {
        return list(key, Long.class, "whole numbers")
                .map(values -> values.stream()
                        .map(value -> (int) Math.max(-1, Math.min(value, Integer.MAX_VALUE)))
                        .toList());
    }

    /** Returns a list of months by number, which is empty if the key is not given. */
    public Set<Month> months(String key) {
        List<Integer> months = integers(key).orElse(List.of());
        if (months.stream().anyMatch(month -> month < 1 || month > 12)) {
            throw wrongKind(key, "a list of months from 1 to 12");
        }
        return months.stream().map(Month::of).collect(Collectors.toSet());
    }

    /** Tells whether a key's value is a table, for a key that may have one in place of a single value. */
    public boolean isTable(String key) {
        return value(key, Object.class, "").orElse(null) instanceof TomlTable;
    }

    /** Returns the same table, unread, with another vocabulary for itself and the tables in it. */
    public TomlKeys with(FolderVocabulary other) {
        return new TomlKeys(table, location, lines, other);
    }

    public FolderVocabulary vocabulary() {
        return vocabulary;
    }

    public Optional<TomlKeys> table(String key) {
        return value(key, TomlTable.class, "a table such as { US = 0.30 }")
                .map(inner -> new TomlKeys(inner, locationOf(key), requireNonNull(owner(key)).lines, vocabulary));
    }

    /** Returns a key's table from this table and from each that it falls back on, the nearest first. */
    public List<TomlKeys> layers(String key) {
        List<TomlKeys> layers = new ArrayList<>();
        for (TomlKeys keys = this; keys != null; keys = keys.fallback) {
            if (keys.gives(key)) {
                layers.add(keys.required(key, keys::table));
            }
        }
        return layers;
    }

    /** Returns the tables of a {@code [[key]]} array. */
    public List<TomlKeys> tables(String key) {
        List<TomlTable> tables =
                list(key, TomlTable.class, "tables, each under [[" + key + "]]").orElse(List.of());
        List<TomlKeys> result = new ArrayList<>();
        for (TomlTable inner : tables) {
            TomlKeys owner = requireNonNull(owner(key));
            TomlPosition position = requireNonNull(owner.table.getArray(List.of(owner.spelling(key))))
                    .inputPositionOf(result.size());
            result.add(new TomlKeys(
                    inner, new FileLocation(owner.location.file(), position.line()), owner.lines, vocabulary));
        }
        return result;
    }

    /** Reads a key that must be there, as in {@code keys.required("id", keys::text)}. */
    public <T> T required(String key, Function<String, Optional<T>> reader) {
        return reader.apply(key).orElseThrow(() -> {
            List<String> unread = spellings.keySet().stream()
                    .filter(given -> !asked.contains(given))
                    .toList();
            String cause = "the key " + key + " is missing";
            return SpellingSuggestion.nearest(key, unread)
                    .map(typo -> problem(typo, cause, "did you mean it by " + SafeText.quoted(typo) + "?"))
                    .orElseGet(() -> new BadInputException(location, cause, "add it"));
        });
    }

    /** Reports each key of this table that has not been read. */
    public void rejectUnknown(ProblemReport problems) {
        for (String key : spellings.keySet()) {
            if (!asked.contains(key)) {
                String remedy = SpellingSuggestion.remedy(key, asked, "the keys here are " + String.join(", ", asked));
                problems.error(String.valueOf(problem(key, "unknown key " + SafeText.quoted(key), remedy)
                        .getMessage()));
            }
        }
    }

    /** Makes an error at a key's line. */
    public BadInputException problem(String key, String cause, String remedy) {
        return new BadInputException(locationOf(key), cause, remedy);
    }

    private FileLocation locationOf(String key) {
        TomlPosition position = table.inputPositionOf(List.of(spelling(key)));
        return position == null ? location : new FileLocation(location.file(), position.line());
    }

    private String spelling(String key) {
        return spellings.getOrDefault(key, key);
    }

    private @Nullable TomlKeys owner(String key) {
        return gives(key) ? this : fallback == null ? null : fallback.owner(key);
    }

    private <T> Optional<T> value(String key, Class<T> type, String kind) {
        TomlKeys owner = owner(key);
        Object value = owner == null ? null : owner.table.get(List.of(owner.spelling(key)));
        if (value != null && !type.isInstance(value)) {
            throw wrongKind(key, kind);
        }
        return Optional.ofNullable(type.cast(value));
    }

    private <T> T temporal(String key, Object value, Class<T> type, Function<String, T> parser, String kind) {
        try {
            return type.isInstance(value)
                    ? type.cast(value)
                    : parser.apply(value.toString().strip());
        } catch (DateTimeParseException e) {
            throw wrongKind(key, kind);
        }
    }

    private BadInputException wrongKind(String key, String kind) {
        return problem(key, "the value of " + SafeText.of(key) + " is of the wrong kind", "write " + kind);
    }

    /** The names of the time zones, loaded when first needed. */
    private static final class ZoneNames {
        static final Map<String, String> ANY_CASE = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

        static {
            ZoneId.getAvailableZoneIds().forEach(name -> ANY_CASE.put(name, name));
        }
    }
}
