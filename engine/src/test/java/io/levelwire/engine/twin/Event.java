package io.levelwire.engine.twin;

import io.levelwire.engine.refdata.ClosingPrices;

/** Simulated market data. A tick's fields are text: a number, empty for unchanged, or {@code -} for a withdrawal. */
sealed interface Event {
    long timeNs();

    /** A trade, a quote or an FX rate. */
    record Tick(long timeNs, String symbol, String last, String bid, String ask) implements Event {}

    /** One date's closes. The message has no time, so the clock is moved to this one first. */
    record Delivery(long timeNs, ClosingPrices closes) implements Event {}
}
