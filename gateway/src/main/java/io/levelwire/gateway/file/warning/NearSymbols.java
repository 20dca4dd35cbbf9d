package io.levelwire.gateway.file.warning;

import io.levelwire.gateway.error.SpellingSuggestion;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the held symbol that another was probably meant for, without comparing it to each of them. */
final class NearSymbols {
    /** Shorter symbols are all one edit apart. */
    private static final int MIN_CHARS = 3;

    private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");
    private static final Pattern MARKET = Pattern.compile("^\\w+:|[. ].*");

    private final Map<String, String> byLetters = new HashMap<>();
    private final Map<String, String> byRoot = new HashMap<>();

    /** Two symbols that are one edit apart are equal once at most one character is dropped from each. */
    private final Map<String, List<String>> byShortening = new HashMap<>();

    NearSymbols(Set<String> held) {
        for (String symbol : new TreeSet<>(held)) {
            byLetters.putIfAbsent(letters(symbol), symbol);
            byRoot.putIfAbsent(root(symbol), symbol);
            shortenings(symbol)
                    .forEach(key -> byShortening
                            .computeIfAbsent(key, absent -> new ArrayList<>(1))
                            .add(symbol));
        }
    }

    /** Returns a held symbol that differs in punctuation, in its market's prefix or suffix, or by one edit. */
    Optional<String> of(String symbol) {
        return Optional.ofNullable(byLetters.get(letters(symbol)))
                .or(() -> Optional.ofNullable(byRoot.get(root(symbol))))
                .or(() -> SpellingSuggestion.nearest(
                        symbol,
                        shortenings(symbol)
                                .flatMap(key -> byShortening.getOrDefault(key, List.of()).stream())
                                .filter(held -> Math.max(held.length(), symbol.length()) >= MIN_CHARS)
                                .toList()));
    }

    private static String letters(String symbol) {
        return PUNCTUATION.matcher(symbol).replaceAll("");
    }

    private static String root(String symbol) {
        String root = MARKET.matcher(symbol).replaceAll("");
        return root.isEmpty() ? symbol : root;
    }

    private static Stream<String> shortenings(String symbol) {
        return Stream.concat(
                Stream.of(symbol),
                IntStream.range(0, symbol.length()).mapToObj(at -> symbol.substring(0, at) + symbol.substring(at + 1)));
    }
}
