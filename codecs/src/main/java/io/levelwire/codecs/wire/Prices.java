package io.levelwire.codecs.wire;

/** The scales and special values of the prices and FX rates in ticks. */
public final class Prices {
    /** A price is an integer count of 10^-8. */
    public static final int DECIMALS = 8;

    /** An FX rate is an integer count of 10^-12. */
    public static final int RATE_DECIMALS = 12;

    /** The largest magnitude of a price: 10,000,000. */
    public static final long MAX = 1_000_000_000_000_000L;

    /** The largest FX rate: 1,000,000. */
    public static final long MAX_RATE = 1_000_000_000_000_000_000L;

    /** Marks a field that the tick leaves unchanged. */
    public static final long NO_NEWS = Long.MIN_VALUE;

    /** Takes a bid or an ask off the book. */
    public static final long WITHDRAWN = Long.MIN_VALUE + 1;

    private Prices() {}
}
