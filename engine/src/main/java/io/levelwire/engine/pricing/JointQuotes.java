package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.PriceRule;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.collections.LongArrayList;

/**
 * One record for an instrument's bid, ask and midpoint prices, where the same baskets hold them. A quote then reads each
 * multiplier once, and misses the cache in one place.
 *
 * <p>Hot: one flat array. While a record is <i>ahead</i>, the sums stand on its quote, and the prices' own runs on an
 * earlier one. A price calls {@link #writeBack} before it uses them.
 *
 * <pre>
 * record  [ is ahead | bid | ask | quote's input | time of update | basket | basket | ... ]
 * basket  [ multiplier | the bid's, the ask's and the midpoint's sum, 21 bits each ]
 * </pre>
 */
final class JointQuotes {
    /** Stands for no record. */
    static final int NONE = 0;

    private static final int IS_AHEAD = 0;
    private static final int BID = 1;
    private static final int ASK = 2;
    private static final int INPUT = 3;
    private static final int UPDATED_NS = 4;
    private static final int STATE = 5;
    private static final int BASKET = 2;
    private static final int SUM_BITS = 21;
    private static final int SUM_MASK = (1 << SUM_BITS) - 1;
    private static final List<PriceRule> RULES = List.of(PriceRule.BID, PriceRule.ASK, PriceRule.MID);

    private final FanOut fanOut;
    private final CellArray sums;
    private long[] cells = {};

    /** Keeps the JIT from leaving out reads that only fill the cache. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    JointQuotes(FanOut fanOut, CellArray sums) {
        this.fanOut = fanOut;
        this.sums = sums;
    }

    /** Gives a record to each instrument that can have one, once the runs are finished. */
    void layOut(List<ConstituentPrice> prices) {
        LongArrayList records = new LongArrayList();
        records.addLong(NONE);
        for (ConstituentPrice first : prices) {
            if (!first.followsInLayout && first.nextInLayout != null && sums.size() <= SUM_MASK) {
                List<QuotedPrice> quoted = Stream.iterate(first, Objects::nonNull, price -> price.nextInLayout)
                        .filter(QuotedPrice.class::isInstance)
                        .map(QuotedPrice.class::cast)
                        .toList();
                if (canJoin(quoted)) {
                    join(quoted, records);
                }
            }
        }
        cells = records.toLongArray();
    }

    /** Applies a quote if the record is ahead, and tells whether it was. */
    boolean onQuote(int record, int groups, long bid, long ask, long nowNs, long input) {
        long[] entries = cells;
        int end = record + STATE + groups * FanOut.GROUP_BASKETS * BASKET;
        prefetched = entries[record + FanOut.CELLS_PER_CACHE_LINE]
                + entries[Math.min(record + 2 * FanOut.CELLS_PER_CACHE_LINE, end - 1)]
                + entries[end - 1];
        if (entries[record + IS_AHEAD] == 0) {
            return false;
        }
        long bidChange = bid - entries[record + BID];
        long askChange = ask - entries[record + ASK];
        takeOver(record, bid, ask, nowNs, input);
        if (bidChange == askChange) {
            moveAll(record + STATE, end, 2 * bidChange);
        } else {
            move(record + STATE, end, 0, 2 * bidChange);
            move(record + STATE, end, 1, 2 * askChange);
            move(record + STATE, end, 2, bidChange + askChange);
        }
        return true;
    }

    /** Moves each basket's sum for one of the {@link #RULES}, four baskets at a time. */
    private void move(int from, int to, int rule, long change) {
        long[] entries = cells;
        long[] moved = sums.cells;
        int shift = rule * SUM_BITS;
        for (int at = change == 0 ? to : from; at != to; at += FanOut.GROUP_BASKETS * BASKET) {
            long last = entries[at + 7];
            ExactSums.addProduct(moved, (int) (entries[at + 1] >>> shift) & SUM_MASK, change, entries[at]);
            ExactSums.addProduct(moved, (int) (entries[at + 3] >>> shift) & SUM_MASK, change, entries[at + 2]);
            ExactSums.addProduct(moved, (int) (entries[at + 5] >>> shift) & SUM_MASK, change, entries[at + 4]);
            ExactSums.addProduct(moved, (int) (last >>> shift) & SUM_MASK, change, entries[at + 6]);
        }
    }

    /** A quote that keeps its spread moves all three prices alike, which takes one product for each basket. */
    private void moveAll(int from, int to, long change) {
        long[] entries = cells;
        long[] moved = sums.cells;
        for (int at = from; at != to; at += BASKET) {
            long low = ExactSums.low(change, entries[at]);
            long high = ExactSums.high(change, entries[at]);
            long places = entries[at + 1];
            ExactSums.add(moved, (int) places & SUM_MASK, low, high);
            ExactSums.add(moved, (int) (places >>> SUM_BITS) & SUM_MASK, low, high);
            ExactSums.add(moved, (int) (places >>> (2 * SUM_BITS)), low, high);
        }
    }

    /** Puts a record ahead, on a quote that all its sums stand on. */
    void takeOver(int record, long bid, long ask, long nowNs, long input) {
        cells[record + IS_AHEAD] = 1;
        cells[record + BID] = bid;
        cells[record + ASK] = ask;
        cells[record + INPUT] = input;
        cells[record + UPDATED_NS] = nowNs;
    }

    /** Brings the runs of a record's prices up to its quote, if it is ahead. */
    void writeBack(int record, QuotedPrice[] prices) {
        if (cells[record + IS_AHEAD] != 0) {
            cells[record + IS_AHEAD] = 0;
            long bid = cells[record + BID];
            long ask = cells[record + ASK];
            for (QuotedPrice price : prices) {
                long halves = QuoteRoutes.price(QuoteRoutes.counts(price.rule()), bid, ask);
                fanOut.noteQuote(price.run, bid, ask, halves, cells[record + UPDATED_NS], cells[record + INPUT]);
            }
        }
    }

    private boolean canJoin(List<QuotedPrice> prices) {
        return prices.size() > 1
                && prices.stream().map(QuotedPrice::rule).distinct().count() == prices.size()
                && prices.stream().allMatch(price -> hasSameBaskets(price, prices.get(0)));
    }

    private boolean hasSameBaskets(QuotedPrice one, QuotedPrice other) {
        return one.basketCount == other.basketCount
                && IntStream.range(0, one.basketCount)
                        .allMatch(basket -> fanOut.multiplier(one, basket) == fanOut.multiplier(other, basket));
    }

    private void join(List<QuotedPrice> prices, LongArrayList records) {
        QuotedPrice[] joined = prices.toArray(QuotedPrice[]::new);
        prices.forEach(price -> price.join(records.size(), joined));
        IntStream.range(0, STATE).forEach(cell -> records.addLong(0));
        for (int basket = 0; basket < joined[0].groups * FanOut.GROUP_BASKETS; basket++) {
            // A rule that no series follows moves a padding sum, which nobody reads.
            long places = 0;
            for (QuotedPrice price : joined) {
                places |= (long) fanOut.sum(price, basket) << (RULES.indexOf(price.rule()) * SUM_BITS);
            }
            records.addLong(fanOut.multiplier(joined[0], basket));
            records.addLong(places);
        }
    }
}
