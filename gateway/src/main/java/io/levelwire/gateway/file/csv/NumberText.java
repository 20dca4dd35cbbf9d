package io.levelwire.gateway.file.csv;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The value of a number's text under each decimal mark: {@code 1.234} has two values, {@code 1.23} only one.
 *
 * @param withPoint the value if the decimal mark is a point, or null if the text rules that out
 * @param withComma likewise for a comma
 */
record NumberText(@Nullable BigDecimal withPoint, @Nullable BigDecimal withComma) {
    static final int MAX_CHARS = 100;
    static final int MAX_EXPONENT = 40;

    private static final int LONG_DIGITS = 18;
    private static final NumberText NONE = new NumberText(null, null);
    private static final String CURRENCY = "(?:(?:R|US)?\\p{Sc})";
    private static final Pattern FORMATTED = Pattern.compile("(?<sign>[-+]?) *(?:" + CURRENCY + " *(?<late>-?) *)?"
            + "(?<body>[\\d.,](?:[\\d.,' ]*[\\d.,])?)(?:[eE](?<exponent>[-+]?\\d+))? *(?:(?<percent>%)|" + CURRENCY
            + ")?");
    private static final Pattern POINT_BODY = body('.', ',');
    private static final Pattern COMMA_BODY = body(',', '.');

    /** Reads a cell. Both values are null if it is not a number, or one beyond the limits. */
    static NumberText of(String text) {
        NumberText plain = plain(text);
        return plain != null ? plain : formatted(text);
    }

    static boolean hasPercentSign(String text) {
        return text.endsWith("%") || text.endsWith("%)");
    }

    /** The fast path for nearly every cell: digits with at most one mark. */
    private static @Nullable NumberText plain(String text) {
        int length = text.length();
        if (length == 0 || length > LONG_DIGITS) {
            return null;
        }
        long digits = 0;
        int mark = -1;
        for (int i = 0; i < length; i++) {
            char c = text.charAt(i);
            if (c >= '0' && c <= '9') {
                digits = digits * 10 + (c - '0');
            } else if ((c == '.' || c == ',') && mark < 0 && i > 0 && i < length - 1) {
                mark = i;
            } else {
                return null;
            }
        }
        if (mark < 0) {
            BigDecimal whole = BigDecimal.valueOf(digits);
            return new NumberText(whole, whole);
        }
        int scale = length - mark - 1;
        BigDecimal fraction = BigDecimal.valueOf(digits, scale);
        BigDecimal grouped = scale == 3 && mark <= 3 && text.charAt(0) != '0' ? BigDecimal.valueOf(digits) : null;
        return text.charAt(mark) == '.' ? new NumberText(fraction, grouped) : new NumberText(grouped, fraction);
    }

    private static NumberText formatted(String text) {
        if (text.length() > MAX_CHARS) {
            return NONE;
        }
        String normalised = text.replace('\u2019', '\'').replace('\u2212', '-');
        if (normalised.startsWith("(") && normalised.endsWith(")")) {
            normalised = "-" + normalised.substring(1, normalised.length() - 1);
        } else if (normalised.endsWith("-") && !normalised.endsWith("%-")) {
            normalised = "-" + normalised.substring(0, normalised.length() - 1);
        }
        Matcher parts = FORMATTED.matcher(normalised);
        if (!parts.matches()) {
            return NONE;
        }
        String sign = parts.group("sign") + Objects.requireNonNullElse(parts.group("late"), "");
        String exponent = parts.group("exponent");
        if (sign.length() > 1
                || (exponent != null
                        && (exponent.length() > 5 || Math.abs(Integer.parseInt(exponent)) > MAX_EXPONENT))) {
            return NONE;
        }
        int shift = (exponent == null ? 0 : Integer.parseInt(exponent)) - (parts.group("percent") == null ? 0 : 2);
        String body = parts.group("body");
        return new NumberText(
                value(POINT_BODY.matcher(body), sign, shift, exponent == null),
                value(COMMA_BODY.matcher(body), sign, shift, exponent == null));
    }

    private static @Nullable BigDecimal value(Matcher body, String sign, int shift, boolean mayBeGrouped) {
        if (!body.matches()) {
            return null;
        }
        String whole = body.group("whole");
        String group = body.group("group");
        if (group != null) {
            if (!mayBeGrouped) {
                return null;
            }
            whole = whole.replace(group, "");
        }
        String fraction = Objects.requireNonNullElse(body.group("fraction"), "");
        return whole.isEmpty() && fraction.isEmpty()
                ? null
                : new BigDecimal(sign + whole + "." + fraction).movePointRight(shift);
    }

    /** Groups have three digits, or two before the last as in India. */
    private static Pattern body(char decimalMark, char thousandsMark) {
        return Pattern.compile("(?<whole>\\d*|[1-9]\\d{0,2}(?<group>[" + thousandsMark + "' ])"
                + "(?:(?:\\d{3}\\k<group>)*|(?<!\\d{3}.)(?:\\d{2}\\k<group>)+)\\d{3})"
                + "(?:[" + decimalMark + "](?<fraction>\\d*))?");
    }
}
