package io.levelwire.gateway.error;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Suggests a correction for a misspelt word. */
public final class SpellingSuggestion {
    private static final int MAX_EDITS = 3;

    private SpellingSuggestion() {}

    /**
     * Returns the known word that is fewest edits away, ignoring case, if one is near enough to suggest: one edit for
     * every three letters, at most three. Of equally near words it is the first in alphabetical order.
     */
    public static Optional<String> nearest(String word, Collection<String> known) {
        String typed = word.toLowerCase(Locale.ROOT);
        int allowed = Math.min(MAX_EDITS, Math.max(1, (typed.length() + 1) / 3));
        return known.stream()
                .filter(candidate -> !candidate.isEmpty() && Math.abs(candidate.length() - typed.length()) <= allowed)
                .map(candidate -> Map.entry(candidate, edits(typed, candidate.toLowerCase(Locale.ROOT))))
                .filter(scored -> scored.getValue() <= allowed)
                .min(Map.Entry.<String, Integer>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .map(Map.Entry::getKey);
    }

    /** Returns "did you mean" for the nearest known word, or else another remedy. */
    public static String remedy(String word, Collection<String> known, String otherwise) {
        return nearest(word, known).map(near -> "did you mean " + near + "?").orElse(otherwise);
    }

    /** Returns the error for a word that is not known, given a clause such as "there is no index". */
    public static BadInputException unknown(String clause, String word, Collection<String> known, String otherwise) {
        return new BadInputException(clause + " " + SafeText.quoted(word), remedy(word, known, otherwise));
    }

    /** Counts insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String a, String b) {
        int[] older = new int[b.length() + 1];
        int[] previous = new int[b.length() + 1];
        Arrays.setAll(previous, j -> j);
        for (int i = 1; i <= a.length(); i++) {
            int[] current = new int[b.length() + 1];
            current[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = previous[j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                current[j] = Math.min(replaced, Math.min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    current[j] = Math.min(current[j], older[j - 2] + 1);
                }
            }
            older = previous;
            previous = current;
        }
        return previous[b.length()];
    }
}
