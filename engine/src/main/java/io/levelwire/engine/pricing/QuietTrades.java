package io.levelwire.engine.pricing;

/**
 * Applies trades that only move sums, and so have no output and set no timer. Each is noted in its run at once, and an
 * instrument's change is spread once for all its trades in a batch. The sums are exact, so the result is the same.
 *
 * <p>Hot. It goes over the trades in several short passes, so that the cache misses of each pass overlap.
 */
public final class QuietTrades {
    /** The most trades that {@link #take} is given at a time. */
    public static final int CAPACITY = 64;

    private static final int MAX_UNSPREAD = 32 * 1024;

    // The trades to take, which have been checked; and the engine's time at each.
    public final long[] keys = new long[CAPACITY];
    public final long[] prices = new long[CAPACITY];
    public final long[] timesNs = new long[CAPACITY];

    private final TickRouter router;
    private final long[] routes = new long[CAPACITY];

    /** The routes of the runs whose last trade is not yet in the sums. */
    private final long[] unspread = new long[MAX_UNSPREAD];

    private int unspreadCount;

    /** Java has no prefetch instruction, so memory is read instead. The sum keeps the JIT from leaving the reads out. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    public QuietTrades(TickRouter router) {
        this.router = router;
    }

    /** Takes trades up to the first that is not quiet, and returns how many. {@link #spread} must come before anything else. */
    public int take(int count, long firstInput) {
        if (unspreadCount + count > MAX_UNSPREAD) {
            spread();
        }
        int quiet = router.backlog.isHolding() ? 0 : findRoutes(count);
        long sum = 0;
        for (int i = 0; i < quiet; i++) {
            sum += routes[i] == 0 ? 0 : router.fanOut(routes[i]).touchState(PriceTable.run(routes[i]));
        }
        prefetched += sum;
        int waiting = unspreadCount;
        for (int i = 0; i < quiet; i++) {
            long route = routes[i];
            if (route != 0) {
                unspread[waiting] = route;
                waiting += router.fanOut(route)
                        .noteTrade(PriceTable.run(route), 2 * prices[i], timesNs[i], firstInput + i);
            }
        }
        unspreadCount = waiting;
        return quiet;
    }

    /** Brings the sums up to date. */
    public void spread() {
        for (int from = 0; from < unspreadCount; from += CAPACITY) {
            int to = Math.min(unspreadCount, from + CAPACITY);
            long sum = 0;
            for (int i = from; i < to; i++) {
                sum += touchRun(unspread[i]);
            }
            prefetched += sum;
            for (int i = from; i < to; i++) {
                router.fanOut(unspread[i]).spreadLastTrade(PriceTable.run(unspread[i]), PriceTable.groups(unspread[i]));
            }
        }
        unspreadCount = 0;
    }

    /** Only reads the rows and then the runs that ticks of some of the {@link #keys} will need. */
    public void prefetch(int count) {
        touchRows(count);
        long sum = 0;
        for (int i = 0; i < count; i++) {
            int row = router.prices.find(keys[i]);
            if (router.prices.route(row) != 0) {
                sum += touchRun(router.prices.route(row));
            } else if (router.prices.firstPrice(row) instanceof ConstituentPrice price && price.groups > 0) {
                sum += price.intraday.fanOut.touch(price.run, price.groups);
            }
        }
        prefetched += sum;
    }

    /** Returns how many of the trades are quiet. One of an instrument that no index holds has the route 0. */
    private int findRoutes(int count) {
        touchRows(count);
        PriceTable table = router.prices;
        for (int i = 0; i < count; i++) {
            int row = table.find(keys[i]);
            routes[i] = table.route(row);
            if (routes[i] == 0 ? table.firstPrice(row) != null : PriceTable.hasListeners(routes[i])) {
                return i;
            }
        }
        return count;
    }

    private void touchRows(int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += router.prices.touch(keys[i]);
        }
        prefetched += sum;
    }

    private long touchRun(long route) {
        return router.fanOut(route).touch(PriceTable.run(route), PriceTable.groups(route));
    }
}
