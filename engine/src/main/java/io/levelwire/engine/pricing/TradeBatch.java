package io.levelwire.engine.pricing;

/** Trades that have been checked, in the order of their inputs, for {@link TickRouter#onTrades}. It is filled again and again. */
public final class TradeBatch {
    /** The most trades whose cache misses are overlapped. */
    public static final int CAPACITY = 64;

    public final long[] keys = new long[CAPACITY];
    public final long[] prices = new long[CAPACITY];

    /** The engine's time at each. */
    public final long[] timesNs = new long[CAPACITY];

    final long[] routes = new long[CAPACITY];
}
