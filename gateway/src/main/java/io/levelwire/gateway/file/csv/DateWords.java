package io.levelwire.gateway.file.csv;

import java.time.DayOfWeek;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The lower-case words of dates, in English, Portuguese, Spanish, French, German and Italian. */
final class DateWords {
    private static final int SHORTEST_PREFIX = 3;
    private static final Map<String, Integer> MONTHS = months();

    private DateWords() {}

    /** Returns the month, from 1, that a name or its first letters mean, or 0. */
    static int month(String word) {
        return MONTHS.getOrDefault(word, 0);
    }

    /** Returns whether a word adds nothing to the date: an English weekday, "of" or "de". */
    static boolean isFiller(String word) {
        return word.equals("of")
                || word.equals("de")
                || (word.length() >= SHORTEST_PREFIX
                        && Arrays.stream(DayOfWeek.values())
                                .anyMatch(day ->
                                        day.name().toLowerCase(Locale.ROOT).startsWith(word)));
    }

    private static Map<String, Integer> months() {
        Map<String, Integer> months = new HashMap<>();
        for (String language : List.of("en", "pt", "es", "fr", "de", "it")) {
            for (Month month : Month.values()) {
                String name = month.getDisplayName(TextStyle.FULL, Locale.forLanguageTag(language))
                        .toLowerCase(Locale.ROOT);
                for (int length = SHORTEST_PREFIX; length <= name.length(); length++) {
                    // "jui" begins both juin and juillet.
                    months.merge(name.substring(0, length), month.getValue(), (a, b) -> a.equals(b) ? a : 0);
                }
            }
        }
        return Map.copyOf(months);
    }
}
