package io.levelwire.gateway.file.csv;

import java.time.LocalDate;

/** The fast path for ISO 8601 times, as in a clean tick file. {@link TimeText} parses every other format. */
final class IsoTime {
    static final long DECLINED = Long.MIN_VALUE;
    static final long NS_PER_SECOND = 1_000_000_000L;

    private static final String START = "0000-00-00T00:00:00";
    private static final String OFFSET = "00:00";

    private IsoTime() {}

    /** Reads {@code 2025-07-02T10:00:00.123-03:00}, with or without the fraction, or with {@code Z}. */
    static long epochNs(String text) {
        if (!fits(text, 0, START)) {
            return DECLINED;
        }
        int at = START.length();
        long fractionNs = 0;
        if (text.startsWith(".", at) && fits(text, at + 1, "0")) {
            at++;
            for (long unitNs = NS_PER_SECOND / 10; unitNs > 0 && fits(text, at, "0"); unitNs /= 10) {
                fractionNs += unitNs * (text.charAt(at++) - '0');
            }
        }
        int offsetMinutes;
        int sign = text.startsWith("+", at) ? 1 : text.startsWith("-", at) ? -1 : 0;
        if (text.length() == at + 1 && text.charAt(at) == 'Z') {
            offsetMinutes = 0;
        } else if (sign != 0
                && text.length() == at + 1 + OFFSET.length()
                && fits(text, at + 1, OFFSET)
                && pair(text, at + 1) < 18
                && pair(text, at + 4) < 60) {
            offsetMinutes = sign * (pair(text, at + 1) * 60 + pair(text, at + 4));
        } else {
            return DECLINED;
        }
        LocalDate date = DateText.of(pair(text, 0) * 100 + pair(text, 2), pair(text, 5), pair(text, 8));
        int hour = pair(text, 11);
        int minute = pair(text, 14);
        int second = pair(text, 17);
        if (date == null || hour > 23 || minute > 59 || second > 59) {
            return DECLINED;
        }
        long minutes = (date.toEpochDay() * 24 + hour) * 60 + minute - offsetMinutes;
        return (minutes * 60 + second) * NS_PER_SECOND + fractionNs;
    }

    /** In the shape, 0 stands for any digit. */
    private static boolean fits(String text, int start, String shape) {
        if (text.length() < start + shape.length()) {
            return false;
        }
        for (int i = 0; i < shape.length(); i++) {
            char c = text.charAt(start + i);
            if (shape.charAt(i) == '0' ? c < '0' || c > '9' : c != shape.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    private static int pair(String text, int at) {
        return (text.charAt(at) - '0') * 10 + text.charAt(at + 1) - '0';
    }
}
