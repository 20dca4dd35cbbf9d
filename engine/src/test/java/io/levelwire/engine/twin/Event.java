package io.levelwire.engine.twin;

import io.levelwire.engine.price.Closes;

/** Simulated market data. A tick's fields are text: a number, nothing for no news, or {@code -} for a withdrawal. */
sealed interface Event {
    long timeNs();

    /** A trade, a quote or an exchange rate. */
    record Tick(long timeNs, String symbol, String last, String bid, String ask) implements Event {}

    /** One date's closes. The message bears no time, so the clock is moved to this one first. */
    record Delivery(long timeNs, Closes closes) implements Event {}
}
