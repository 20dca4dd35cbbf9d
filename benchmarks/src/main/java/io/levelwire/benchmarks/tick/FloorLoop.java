package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import java.util.Arrays;
import java.util.List;

/**
 * The least that a tick could cost: {@code sum += change × weight} in doubles, and the level, for each index touched.
 *
 * <p>Hot: flat arrays. It is given its ticks decoded and its instruments numbered, checks nothing, keeps no time or
 * status, and lets its sums drift.
 */
final class FloorLoop implements TickCalculator {
    // Per tick.
    private final int[] tickInstruments;
    private final double[] tickPrices;

    // Per instrument. Its holdings run from its own first to the next instrument's.
    private final double[] prices;
    private final int[] firstHoldings;

    // Per holding.
    private final int[] holders;
    private final double[] weights;

    // Per index.
    private final double[] sums;
    private final double[] scales;
    private final double[] levels;

    FloorLoop(Workload workload) {
        tickInstruments =
                workload.lap().stream().mapToInt(Workload.Trade::instrument).toArray();
        tickPrices = workload.lap().stream()
                .mapToDouble(trade -> (double) trade.priceCents())
                .toArray();
        prices = workload.closesCents().stream().mapToDouble(Long::doubleValue).toArray();

        List<List<Workload.Constituent>> baskets = workload.baskets();
        firstHoldings = new int[prices.length + 1];
        baskets.forEach(basket -> basket.forEach(constituent -> firstHoldings[constituent.instrument() + 1]++));
        Arrays.parallelPrefix(firstHoldings, Integer::sum);
        holders = new int[firstHoldings[prices.length]];
        weights = new double[holders.length];

        sums = new double[baskets.size()];
        scales = new double[baskets.size()];
        levels = new double[baskets.size()];
        int[] nextHoldings = firstHoldings.clone();
        for (int index = 0; index < baskets.size(); index++) {
            for (Workload.Constituent constituent : baskets.get(index)) {
                int holding = nextHoldings[constituent.instrument()]++;
                holders[holding] = index;
                weights[holding] = (double) constituent.shares();
                sums[index] += prices[constituent.instrument()] * weights[holding];
            }
            scales[index] = Workload.BASE_LEVEL / sums[index];
            levels[index] = Workload.BASE_LEVEL;
        }
    }

    @Override
    public void apply(int fromTick, int toTick) {
        for (int tick = fromTick; tick < toTick; tick++) {
            int instrument = tickInstruments[tick];
            double price = tickPrices[tick];
            double change = price - prices[instrument];
            prices[instrument] = price;
            int end = firstHoldings[instrument + 1];
            for (int holding = firstHoldings[instrument]; holding < end; holding++) {
                int index = holders[holding];
                double sum = sums[index] + change * weights[holding];
                sums[index] = sum;
                levels[index] = sum * scales[index];
            }
        }
    }

    @Override
    public double level(int index) {
        return levels[index];
    }
}
