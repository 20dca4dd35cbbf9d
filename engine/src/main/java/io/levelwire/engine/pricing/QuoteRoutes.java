package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Flags;
import org.jspecify.annotations.Nullable;

/**
 * Takes a two-sided quote from a row of the {@link PriceTable} to the sums of its instrument's bid, ask and midpoint
 * prices, without touching an object. It does what each {@link QuotedPrice} would while none has a flag, band or rounding.
 *
 * <p>Hot: one flat array, which takes no memory until a price has such a route.
 *
 * <pre>
 * row     [ their record in the JointQuotes : 32 bits, counts : 32 | route | route | route ]
 * counts  four bits for each route, the first lowest: how often the bid and the ask count in its price. 0 if a quote needs more
 * </pre>
 */
final class QuoteRoutes {
    private static final int ROW = 4;
    private static final int COUNTS_BITS = 4;
    private static final int ASK_SHIFT = 2;
    private static final int COUNT_MASK = 3;

    private final int rows;
    private long[] cells = {};

    /** Keeps the JIT from leaving out reads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    QuoteRoutes(int rows) {
        this.rows = rows;
    }

    /** Works out a row's routes, given its first price. */
    @SuppressWarnings("ReferenceEquality") // The prices of one record have one array.
    void set(int row, @Nullable InstrumentPrice first) {
        long counts = 0;
        int routes = 0;
        QuotedPrice last = null;
        boolean isJoint = true;
        boolean needsRules = false;
        for (InstrumentPrice price = first; price != null; price = price.next) {
            if (price instanceof QuotedPrice quoted && quoted.routeIfPlain() != 0 && routes < ROW - 1) {
                quoted.writeBack();
                cells = cells.length == 0 ? new long[rows * ROW] : cells;
                counts |= counts(quoted.rule()) << (routes * COUNTS_BITS);
                cells[row * ROW + ++routes] = quoted.routeIfPlain();
                isJoint &= last == null || last.joined == quoted.joined;
                last = quoted;
            } else {
                needsRules |= !(price instanceof LastTradePrice) || (price.flags() & Flags.GAP) != 0;
            }
        }
        if (cells.length != 0) {
            long record = isJoint && last != null && last.joined.length == routes ? last.jointRecord : JointQuotes.NONE;
            cells[row * ROW] = needsRules ? 0 : (record << Integer.SIZE) | counts;
        }
    }

    /** Applies a quote whose bid is not above its ask, and tells whether the row had routes for it. */
    boolean onQuote(int row, long bid, long ask, long nowNs, long input, TickRouter router) {
        int first = row * ROW + 1;
        int counts = cells.length == 0 ? 0 : (int) cells[first - 1];
        if (counts == 0) {
            return false;
        }
        int record = (int) (cells[first - 1] >>> Integer.SIZE);
        JointQuotes joint = router.fanOut(cells[first]).jointQuotes;
        if (record == JointQuotes.NONE
                || !joint.onQuote(record, PriceTable.groups(cells[first]), bid, ask, nowNs, input)) {
            spreadEach(first, counts, bid, ask, nowNs, input, router);
            if (record != JointQuotes.NONE) {
                joint.takeOver(record, bid, ask, nowNs, input);
            }
        }
        for (int at = first, left = counts; left != 0; at++, left >>>= COUNTS_BITS) {
            if (PriceTable.hasListeners(cells[at])) {
                router.fanOut(cells[at]).onLevelChange(PriceTable.run(cells[at]), PriceTable.groups(cells[at]));
            }
        }
        return true;
    }

    /** Prices are in halves of the wire's unit, so a side counts twice in its own price and once in the midpoint. */
    static long counts(PriceRule rule) {
        return switch (rule) {
            case BID -> 2;
            case ASK -> 2 << ASK_SHIFT;
            default -> 1 | (1 << ASK_SHIFT);
        };
    }

    static long price(long counts, long bid, long ask) {
        return (counts & COUNT_MASK) * bid + ((counts >>> ASK_SHIFT) & COUNT_MASK) * ask;
    }

    private void spreadEach(int first, int counts, long bid, long ask, long nowNs, long input, TickRouter router) {
        // Every run is read first, so that the cache misses overlap.
        long read = 0;
        for (int at = first, left = counts; left != 0; at++, left >>>= COUNTS_BITS) {
            read += router.fanOut(cells[at]).touchQuoted(PriceTable.run(cells[at]), PriceTable.groups(cells[at]));
        }
        prefetched = read;
        for (int at = first, left = counts; left != 0; at++, left >>>= COUNTS_BITS) {
            long route = cells[at];
            router.fanOut(route)
                    .spreadQuote(
                            PriceTable.run(route),
                            PriceTable.groups(route),
                            bid,
                            ask,
                            price(left, bid, ask),
                            nowNs,
                            input);
        }
    }
}
