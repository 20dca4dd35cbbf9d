package io.levelwire.gateway.tool.review;

import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.file.csv.CountryCodes;
import io.levelwire.gateway.file.toml.TomlKeys;
import io.levelwire.gateway.tool.review.expression.Expression;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The words that screens know, by column, each with its meaning: those of {@code words.toml}, and an index's own. */
final class ScreenWords {
    private static final String FILE = "words.toml";
    private static final Set<String> COUNTRY_COLUMNS = Set.of("country", "exchange_country", "incorporated");
    private static final Pattern DROPPED = Pattern.compile("[\\p{M}.'\u2019]");
    private static final Pattern GAPS = Pattern.compile("[^\\p{L}\\p{N}]+");

    private final Map<String, Map<String, String>> meanings = new HashMap<>();
    private final Set<String> ofRules = new HashSet<>();

    /** Reads an index's tables, the nearest first. Each has a table for a column, with a list of synonyms for each meaning. */
    ScreenWords(List<TomlKeys> tables) {
        tables.forEach(this::add);
        try (InputStream in = requireNonNull(ScreenWords.class.getResourceAsStream(FILE), FILE)) {
            add(TomlKeys.parse(Path.of(FILE), new String(in.readAllBytes(), StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Notes the words that a rule names, which are known for that reason. */
    void addRule(Expression rule) {
        ofRules.addAll(rule.words());
    }

    static boolean isCountry(String column) {
        return COUNTRY_COLUMNS.contains(column);
    }

    /** Returns a word's meaning in lower case, if it is known. A column without a table takes any word. */
    Optional<String> meaning(String column, String word) {
        String lower = word.toLowerCase(Locale.ROOT);
        if (!meanings.containsKey(column) && !isCountry(column)) {
            return Optional.of(lower);
        }
        return Optional.ofNullable(meanings.getOrDefault(column, Map.of()).get(key(word)))
                .or(() -> isCountry(column)
                        ? CountryCodes.find(word).map(code -> code.toLowerCase(Locale.ROOT))
                        : Optional.empty())
                .or(() -> Optional.of(lower).filter(ofRules::contains));
    }

    /** Returns the meanings that a column's words can have. */
    Set<String> meaningsOf(String column) {
        return new TreeSet<>(meanings.getOrDefault(column, Map.of()).values());
    }

    private void add(TomlKeys columns) {
        for (String column : columns.names()) {
            TomlKeys table = columns.required(column, columns::table);
            Map<String, String> known = meanings.computeIfAbsent(column, name -> new HashMap<>());
            for (String meaning : table.names()) {
                known.putIfAbsent(key(meaning), meaning);
                table.required(meaning, name -> table.list(name, String.class, "words in quotes"))
                        .forEach(word -> known.putIfAbsent(key(word), meaning));
            }
        }
    }

    /** Drops letter case, accents, spaces, punctuation and a plural's s. */
    private static String key(String word) {
        String plain = DROPPED.matcher(Normalizer.normalize(word, Normalizer.Form.NFD))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
        return GAPS.splitAsStream(plain)
                .map(part -> part.length() > 2 && part.endsWith("s") ? part.substring(0, part.length() - 1) : part)
                .collect(Collectors.joining());
    }
}
