package io.levelwire.gateway.file.csv;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds every date that a text can mean. */
final class DateText {
    /** Wide enough for any index's history, and narrow enough for epoch nanoseconds to fit a long. */
    static final int FIRST_YEAR = 1800;

    static final int LAST_YEAR = 2199;
    static final int MAX_CHARS = 100;

    /** As in POSIX: 69 is 1969 and 68 is 2068. */
    private static final int CENTURY_PIVOT = 69;

    private static final Pattern NUMERIC = Pattern.compile("(\\d{1,4})([-/.]) ?(\\d{1,2})\\2 ?(\\d{1,4})\\.?");
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d{2})(\\d{2})");
    private static final Pattern EAST_ASIAN = Pattern.compile("(\\d{4})\u5E74(\\d{1,2})\u6708(\\d{1,2})\u65E5");
    private static final Pattern TOKEN = Pattern.compile("(\\d+)(?:st|nd|rd|th)?|\\p{L}+|[^-/., ]");

    private DateText() {}

    /** Returns the date for each order that gives a valid one. An unambiguous text gives the same date for all. */
    static Map<DateOrder, LocalDate> readings(String text) {
        Map<DateOrder, LocalDate> readings = new EnumMap<>(DateOrder.class);
        Matcher parts = NUMERIC.matcher(text);
        boolean isNumeric = parts.matches();
        for (DateOrder order : DateOrder.values()) {
            LocalDate date =
                    isNumeric ? numeric(parts.group(1), parts.group(3), parts.group(4), order) : other(text, order);
            if (date != null) {
                readings.put(order, date);
            }
        }
        return readings;
    }

    /** Returns whether the text is three numbers, the only format that can show a file's date order. */
    static boolean isNumeric(String text) {
        return NUMERIC.matcher(text).matches();
    }

    /** Returns the date, or null if it does not exist or is outside the supported years. */
    static @Nullable LocalDate of(int year, int month, int day) {
        boolean exists = year >= FIRST_YEAR
                && year <= LAST_YEAR
                && month >= 1
                && month <= 12
                && day >= 1
                && day <= Month.of(month).length(Year.isLeap(year));
        return exists ? LocalDate.of(year, month, day) : null;
    }

    private static @Nullable LocalDate numeric(String first, String second, String third, DateOrder order) {
        return switch (first.length() == 4 ? DateOrder.YMD : order) {
            case DMY -> date(third, Integer.parseInt(second), first);
            case MDY -> first.length() > 2 ? null : date(third, Integer.parseInt(first), second);
            case YMD -> date(first, Integer.parseInt(second), third);
        };
    }

    private static @Nullable LocalDate other(String text, DateOrder order) {
        for (Pattern yearFirst : List.of(COMPACT, EAST_ASIAN)) {
            Matcher parts = yearFirst.matcher(text);
            if (parts.matches()) {
                return date(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3));
            }
        }
        return text.length() > MAX_CHARS ? null : withMonthName(text, order);
    }

    private static @Nullable LocalDate withMonthName(String text, DateOrder order) {
        List<String> numbers = new ArrayList<>();
        int month = 0;
        Matcher token = TOKEN.matcher(text.toLowerCase(Locale.ROOT));
        while (token.find()) {
            String word = token.group();
            if (token.group(1) != null) {
                numbers.add(token.group(1));
            } else if (month == 0 && DateWords.month(word) != 0) {
                month = DateWords.month(word);
            } else if (!DateWords.isFiller(word)) {
                return null;
            }
        }
        if (numbers.size() != 2) {
            return null;
        }
        // Spreadsheets write the second of July as 02-Jul-25, so the day is first unless date_order is ymd.
        boolean yearFirst = numbers.get(0).length() == 4
                || (order == DateOrder.YMD && numbers.get(1).length() <= 2 && Character.isDigit(text.charAt(0)));
        return yearFirst ? date(numbers.get(0), month, numbers.get(1)) : date(numbers.get(1), month, numbers.get(0));
    }

    private static @Nullable LocalDate date(String year, int month, String day) {
        if ((year.length() != 2 && year.length() != 4) || day.length() > 2) {
            return null;
        }
        int number = Integer.parseInt(year);
        int century = year.length() == 4 ? 0 : number < CENTURY_PIVOT ? 2000 : 1900;
        return of(century + number, month, Integer.parseInt(day));
    }
}
