package io.levelwire.gateway.file.csv;

import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date and time of day, split into parts.
 *
 * @param date the date's text, not yet parsed
 */
record TimeText(String date, LocalTime time, @Nullable ZoneOffset offset) {
    private static final int FRACTION_DIGITS = 9;
    private static final String FRACTION = "(?:[.,](?<fraction>\\d{1,9}))?";
    private static final String OFFSET = " *(?<utc>Z|UTC|GMT)?"
            + "(?:(?<sign>[-+])(?<offsetHours>\\d{1,2}?)(?::?(?<offsetMinutes>\\d\\d))?(?:\\[[\\w/+-]+])?)?";
    private static final Pattern USUAL = Pattern.compile(
            "(?<date>.+?)(?:T|,? +|-(?<=^\\d{8}-))(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)" + FRACTION
                    + ")?" + "(?: *(?<half>[AP])\\.?M\\.?)?" + OFFSET,
            Pattern.CASE_INSENSITIVE);
    private static final Pattern BASIC = Pattern.compile(
            "(?<date>\\d{8})[T ]?(?<hour>\\d\\d)(?<minute>\\d\\d)(?<second>\\d\\d)" + FRACTION + "(?<half>)" + OFFSET,
            Pattern.CASE_INSENSITIVE);

    /** Returns null if the text does not end in a valid time of day. */
    static @Nullable TimeText of(String text) {
        if (text.length() > DateText.MAX_CHARS) {
            return null;
        }
        Matcher parts = (text.indexOf(':') >= 0 ? USUAL : BASIC).matcher(text);
        if (!parts.matches()) {
            return null;
        }
        int hour = number(parts, "hour");
        String half = Objects.requireNonNullElse(parts.group("half"), "");
        if (!half.isEmpty()) {
            if (hour < 1 || hour > 12) {
                return null;
            }
            hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
        }
        try {
            LocalTime time = LocalTime.of(
                    hour, number(parts, "minute"), number(parts, "second"), nanos(parts.group("fraction")));
            return new TimeText(parts.group("date"), time, offset(parts));
        } catch (DateTimeException e) {
            return null;
        }
    }

    /** Returns the nanoseconds that up to nine digits after the decimal mark mean. */
    static int nanos(@Nullable String fraction) {
        return fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(FRACTION_DIGITS - fraction.length()));
    }

    private static @Nullable ZoneOffset offset(Matcher parts) {
        if (parts.group("sign") == null) {
            return parts.group("utc") == null ? null : ZoneOffset.UTC;
        }
        int sign = parts.group("sign").equals("-") ? -1 : 1;
        return ZoneOffset.ofHoursMinutes(sign * number(parts, "offsetHours"), sign * number(parts, "offsetMinutes"));
    }

    private static int number(Matcher parts, String group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
