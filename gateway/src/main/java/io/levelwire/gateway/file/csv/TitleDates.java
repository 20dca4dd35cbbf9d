package io.levelwire.gateway.file.csv;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds a date among the words of a title, a note or a file's name. */
public final class TitleDates {
    private static final String DAY = "\\d{1,2}(?:st|nd|rd|th)?";
    private static final List<Pattern> FORMS = Stream.of(
                    "\\d{1,4}([-/.])\\d{1,2}\\1\\d{1,4}",
                    "(?<!\\p{L})\\p{L}{3,12}\\.?[- ]" + DAY + "[-, ]{1,2}\\d{4}",
                    DAY + "[-/. ]{0,2}\\p{L}{3,12}[-/., ]{0,2}(?:\\d{4}|\\d{2})",
                    "\\d{8}")
            .map(form -> Pattern.compile("(?<!\\d)" + form + "(?!\\d)"))
            .toList();

    private TitleDates() {}

    /** Returns the date under each order that gives one; none if the text has no date. */
    public static Map<DateOrder, LocalDate> readings(String text) {
        for (Pattern form : FORMS) {
            Matcher date = form.matcher(text);
            while (date.find()) {
                Map<DateOrder, LocalDate> readings = DateText.readings(date.group());
                if (!DateText.isNumeric(date.group())) {
                    readings.keySet().retainAll(Set.of(DateOrder.DMY));
                }
                if (!readings.isEmpty()) {
                    return readings;
                }
            }
        }
        return Map.of();
    }
}
