package io.levelwire.gateway.tool.review.expression;

import java.util.List;
import java.util.Locale;

/** Functions on data outside a candidate's row. A span is in calendar days, and ends before the review date. */
public enum HistoryMeasure {
    /** The share of a span's trading days on which it traded. */
    PRESENCE_OVER(ValueType.NUMBER),

    /** Its traded value per trading day over a span, which ends a further number of days back. */
    VALUE_OVER(ValueType.NUMBER, ValueType.NUMBER),

    /** The same in dollars, at each day's fixing. */
    USD_VALUE_OVER(ValueType.NUMBER, ValueType.NUMBER),
    /** Its traded quantity per trading day over a span. */
    QUANTITY_OVER(ValueType.NUMBER),
    /** Its traded quantity in the lowest of a number of months, which end a further number of months back. */
    LOWEST_MONTH(ValueType.NUMBER, ValueType.NUMBER),
    /** Its traded value over its traded quantity in a span. */
    PRICE_OVER(ValueType.NUMBER),

    /** Its ordinary dividends in a span that includes the review date, adjusted to the share count of that date. */
    DIVIDENDS_OVER(ValueType.NUMBER),

    /** The proportion by which its ordinary dividend has fallen since before a span. */
    DIVIDEND_CUT_OVER(ValueType.NUMBER),
    /** Its latest close up to the review's weighting day, adjusted to the share count of the review date. */
    WEIGHTING_CLOSE,
    /** A price of the review date, as that close would be if the share did not trade again. */
    WEIGHTING_CARRY(ValueType.NUMBER),
    /** Given its shares and free float, the factor by which new ones up to the weighting day change their product. */
    WEIGHTING_FLOAT_CHANGE(ValueType.NUMBER, ValueType.NUMBER),
    /** The number of actions that remove it after the review date, up to the weighting day. */
    WEIGHTING_REMOVALS,
    /** A free float, as the index rounds it. */
    ROUNDED_FLOAT(ValueType.NUMBER),
    /** The calendar days to the review date from the first day of the nth-last cycle, the present one included. */
    CYCLE_DAYS(ValueType.NUMBER),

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
