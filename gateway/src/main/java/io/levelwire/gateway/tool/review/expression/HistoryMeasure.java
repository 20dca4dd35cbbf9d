package io.levelwire.gateway.tool.review.expression;

import java.util.List;
import java.util.Locale;

/** Functions on data outside a candidate's row. A span is in calendar days, and ends before the review date. */
public enum HistoryMeasure {
    /** The share of a span's business days on which it traded. */
    PRESENCE_OVER(ValueType.NUMBER),

    /** Its traded value per business day over a span, which ends a further number of days back. */
    VALUE_OVER(ValueType.NUMBER, ValueType.NUMBER),

    /** Its traded value over its traded quantity in a span. */
    PRICE_OVER(ValueType.NUMBER),

    /** Its ordinary dividends in a span that includes the review date, adjusted to the share count of that date. */
    DIVIDENDS_OVER(ValueType.NUMBER),

    /** Its latest close up to the review's weighting day, adjusted to the share count of the review date. */
    WEIGHTING_CLOSE,

    /** An amount in its currency, in dollars at the latest fixing. */
    IN_USD(ValueType.NUMBER),

    /** The calendar days from a date to the review date. */
    DAYS_SINCE(ValueType.DATE),
    /** The calendar months from a date's month to that in which the review takes effect. */
    MONTHS_SINCE(ValueType.DATE);

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    final List<ValueType> parameters;

    HistoryMeasure(ValueType... parameters) {
        this.parameters = List.of(parameters);
    }

    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
