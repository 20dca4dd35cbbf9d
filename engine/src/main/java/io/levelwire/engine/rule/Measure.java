package io.levelwire.engine.rule;

import java.util.List;
import java.util.Locale;

/** Functions on data outside a candidate's row. A span is in calendar days, and ends before the review date. */
public enum Measure {
    /** The share of a span's business days on which it traded. */
    PRESENCE_OVER(Kind.NUMBER),

    /** Its traded value per business day over a span, which ends a further number of days back. */
    VALUE_OVER(Kind.NUMBER, Kind.NUMBER),

    /** Its traded value over its traded quantity in a span. */
    PRICE_OVER(Kind.NUMBER),

    /** Its ordinary dividends in a span that includes the review date, adjusted to the share count of that date. */
    DIVIDENDS_OVER(Kind.NUMBER),

    /** Its latest close up to the review's weighting day, adjusted to the share count of the review date. */
    WEIGHTING_CLOSE,

    /** An amount in its currency, in dollars at the latest fixing. */
    IN_USD(Kind.NUMBER),

    /** The calendar days from a date to the review date. */
    DAYS_SINCE(Kind.DATE),
    /** The calendar months from a date's month to that in which the review takes effect. */
    MONTHS_SINCE(Kind.DATE);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<Kind> parameters;

    Measure(Kind... parameters) {
        this.parameters = List.of(parameters);
    }

    /** Returns its name in an expression. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
