package io.levelwire.engine.pricing;

import org.jspecify.annotations.Nullable;

/**
 * Where the prices are that a quote moves, for each row of a {@link PriceTable}. Going from each price to its run and to
 * the next price would take the cache misses one after another; reading them all from here first makes them overlap.
 *
 * <p>Hot. No result depends on it, and it takes no memory until a price reads quotes.
 */
final class QuoteReadAhead {
    /** How many of an instrument's prices are read ahead: enough for each rule that takes quotes. */
    private static final int PLACES = 4;

    private final int rows;
    private @Nullable ConstituentPrice[] prices = {};
    private long[] routes = {};

    /** Keeps the JIT from leaving out reads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    QuoteReadAhead(int rows) {
        this.rows = rows;
    }

    /** Notes a row's prices, given the first. */
    void set(int row, @Nullable InstrumentPrice first) {
        int at = row * PLACES;
        int end = at + PLACES;
        for (InstrumentPrice price = first; price != null && at < end; price = price.next) {
            if (price instanceof ConstituentPrice constituent
                    && constituent.readsQuotes()
                    && constituent.routeToRun() != 0) {
                if (routes.length == 0) {
                    prices = new ConstituentPrice[rows * PLACES];
                    routes = new long[rows * PLACES];
                }
                prices[at] = constituent;
                routes[at++] = constituent.routeToRun();
            }
        }
        for (; at < Math.min(end, routes.length); at++) {
            prices[at] = null;
            routes[at] = 0;
        }
    }

    /** Reads a row's prices and their runs. */
    void touch(int row, TickRouter router) {
        long sum = 0;
        for (int at = row * PLACES, end = Math.min(at + PLACES, routes.length); at < end; at++) {
            ConstituentPrice price = prices[at];
            if (price == null) {
                break;
            }
            long route = routes[at];
            sum += router.fanOut(route).touch(PriceTable.run(route), PriceTable.groups(route)) + price.touch();
        }
        prefetched += sum;
    }
}
