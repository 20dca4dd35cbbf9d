package io.levelwire.benchmarks.workload;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A simulated market: equity indices, and a lap of trades in their constituents. Instruments and indices are numbered from 0.
 *
 * <p>Every trade changes its instrument's price and the lap ends at the closes that it began from, so it can be run any
 * number of times without a trade ever repeating the price before it.
 *
 * @param baskets one for each index
 * @param seriesPerBasket how many indices in a row are series on the same basket
 */
public record Workload(List<Long> closesCents, List<List<Constituent>> baskets, List<Trade> lap, int seriesPerBasket) {
    /** The number of trades in a lap. */
    public static final int LAP_TICKS = 60_000;

    /** Every index's level at the closes. */
    public static final int BASE_LEVEL = 1000;

    /** Three return types in seven currencies. */
    static final int FAMILY_SERIES = 21;

    private static final long SEED = 1;

    /** One constituent of an index. */
    public record Constituent(int instrument, long shares) {}

    /** One tick. */
    public record Trade(int instrument, long priceCents) {}

    private record Move(int instrument, int cents) {}

    /** Creates a workload in which each index has a basket of its own. */
    public Workload(List<Long> closesCents, List<List<Constituent>> baskets, List<Trade> lap) {
        this(closesCents, baskets, lap, 1);
    }

    /** Returns 20,000 instruments in baskets of 100 constituents, each in three return types and seven currencies. */
    public static Workload family(int basketCount) {
        Workload single = generate(20_000, basketCount, 100);
        return new Workload(
                single.closesCents,
                single.baskets.stream()
                        .flatMap(basket -> Collections.nCopies(FAMILY_SERIES, basket).stream())
                        .toList(),
                single.lap,
                FAMILY_SERIES);
    }

    /** Returns 10,000 instruments in 1,000 indices of 100 constituents, so that the average tick touches 10 indices. */
    public static Workload wide() {
        return generate(10_000, 1_000, 100);
    }

    /** Returns 20,000 instruments in 50,000 indices of 100 constituents, so that the average tick touches 250 indices. */
    public static Workload huge() {
        return generate(20_000, 50_000, 100);
    }

    /** Returns the same with one more index, which holds every instrument. */
    public Workload withIndexOfAll() {
        List<Constituent> all = IntStream.range(0, closesCents.size())
                .mapToObj(instrument -> new Constituent(instrument, 1_000_000))
                .toList();
        return new Workload(
                closesCents, Stream.concat(baskets.stream(), Stream.of(all)).toList(), lap);
    }

    /** Returns the same with one more index, the probe, which holds one more instrument. */
    Workload withIndexOfItsOwn() {
        return new Workload(
                Stream.concat(closesCents.stream(), Stream.of(10_000L)).toList(),
                Stream.concat(baskets.stream(), Stream.of(List.of(new Constituent(closesCents.size(), 1))))
                        .toList(),
                lap);
    }

    /** Returns how many indices the lap's average trade touches. */
    public double indicesPerTick() {
        int[] holders = holders();
        return lap.stream()
                .mapToInt(trade -> holders[trade.instrument()])
                .average()
                .orElse(0);
    }

    /** Returns how many indices hold each instrument. */
    public int[] holders() {
        int[] holders = new int[closesCents.size()];
        baskets.forEach(basket -> basket.forEach(constituent -> holders[constituent.instrument()]++));
        return holders;
    }

    /** Returns indices that each draw their constituents at random from all the instruments. */
    public static Workload generate(int instruments, int indices, int constituents) {
        // Random's algorithm is specified, so every JDK makes the same workload.
        Random random = new Random(SEED);
        List<Long> closes = Stream.generate(() -> 1_000L + random.nextInt(49_000))
                .limit(instruments)
                .toList();
        List<List<Constituent>> baskets = Stream.generate(() -> basket(random, instruments, constituents))
                .limit(indices)
                .toList();
        return new Workload(closes, baskets, trades(random, closes));
    }

    private static List<Constituent> basket(Random random, int instruments, int constituents) {
        return Stream.generate(() -> random.nextInt(instruments))
                .distinct()
                .limit(constituents)
                .map(instrument -> new Constituent(instrument, 10_000_000L + random.nextInt(1_000_000_000)))
                .toList();
    }

    /** Each move has its opposite somewhere in the lap, which is what brings the prices back. */
    private static List<Trade> trades(Random random, List<Long> closes) {
        List<Move> moves = new ArrayList<>();
        for (int pair = 0; pair < LAP_TICKS / 2; pair++) {
            int cents = 1 + random.nextInt(5);
            moves.add(new Move(pair % closes.size(), cents));
            moves.add(new Move(pair % closes.size(), -cents));
        }
        Collections.shuffle(moves, random);
        long[] prices = closes.stream().mapToLong(Long::longValue).toArray();
        List<Trade> trades = new ArrayList<>();
        for (Move move : moves) {
            prices[move.instrument()] += move.cents();
            trades.add(new Trade(move.instrument(), prices[move.instrument()]));
        }
        return List.copyOf(trades);
    }
}
