package io.levelwire.engine.equity.series;

/** What stands in for a constituent's closing price, if that has not come by the cut-off. */
public enum MissingClose {
    /** Its last closing price, adjusted for the actions since. */
    CARRIED,
    /** The day's last trade, else the carried price. */
    LAST_TRADE,
    /** The price in the day's last level, by the index's price rule or an override; else the carried price. */
    LAST_PRICE
}
