package io.levelwire.gateway.tool.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as the page shows them. */
final class FigureText {
    /** Stands for a figure that cannot be given. */
    static final String NONE = "\u2013";

    private FigureText() {}

    /** Returns a number with all its decimals, and commas between the thousands. */
    static String number(BigDecimal value) {
        return String.format(Locale.US, "%,." + Math.max(0, value.scale()) + "f", value);
    }

    static String number(double value, int decimals) {
        return number(BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP));
    }

    static String signed(BigDecimal value) {
        return (value.signum() > 0 ? "+" : "") + number(value);
    }

    /** Returns a number of at most so many digits, but with all those before the point. */
    static String significant(BigDecimal value, int digits) {
        int whole = value.precision() - value.scale();
        return number(value.round(new MathContext(Math.max(digits, whole), RoundingMode.HALF_UP))
                .stripTrailingZeros());
    }

    static String percent(double fraction) {
        return Double.isFinite(fraction) ? number(100 * fraction, 2) + "%" : NONE;
    }

    static String change(double fraction) {
        return change(fraction, 2);
    }

    static String change(double fraction, int decimals) {
        return Double.isFinite(fraction)
                ? signed(BigDecimal.valueOf(100 * fraction).setScale(decimals, RoundingMode.HALF_UP)) + "%"
                : NONE;
    }

    static String count(long count, String one, String many) {
        return number(BigDecimal.valueOf(count)) + " " + (count == 1 ? one : many);
    }
}
