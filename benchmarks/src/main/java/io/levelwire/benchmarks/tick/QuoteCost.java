package io.levelwire.benchmarks.tick;

import com.sun.management.ThreadMXBean;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.codecs.sbe.PriceRule;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;

/**
 * What a quote costs, as the median of laps that two engines run in turn.
 *
 * @param midNs where each basket has a midpoint series alone
 * @param bidAskMidNs where each has a bid, an ask and a midpoint series
 * @param allocatedBytes for each quote of the latter, over all its timed laps
 */
public record QuoteCost(double midNs, double bidAskMidNs, double allocatedBytes) {
    /** Laps in a row, so that an engine has the caches to itself for all but the first. */
    private static final int LAPS_IN_TURN = 5;

    /** Times both on a workload, and checks their levels. */
    public static QuoteCost measure(Workload workload, int turns) {
        QuoteLoop mid = new QuoteLoop(workload, List.of(PriceRule.MID));
        QuoteLoop all = new QuoteLoop(workload, List.of(PriceRule.BID, PriceRule.ASK, PriceRule.MID));
        // As the appliance does before it goes live.
        System.gc();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long[] midNs = new long[turns * LAPS_IN_TURN];
        long[] allNs = new long[midNs.length];
        long bytes = 0;
        // The first round warms up.
        for (int round = 0; round < 2; round++) {
            bytes = 0;
            for (int turn = 0; turn < turns; turn++) {
                time(mid, midNs, turn);
                long before = threads.getCurrentThreadAllocatedBytes();
                time(all, allNs, turn);
                bytes += threads.getCurrentThreadAllocatedBytes() - before;
            }
        }
        mid.check();
        all.check();
        return new QuoteCost(perQuote(midNs), perQuote(allNs), (double) bytes / allNs.length / Workload.LAP_TICKS);
    }

    private static void time(QuoteLoop loop, long[] timesNs, int turn) {
        for (int lap = 0; lap < LAPS_IN_TURN; lap++) {
            long startNs = System.nanoTime();
            loop.lap();
            timesNs[turn * LAPS_IN_TURN + lap] = System.nanoTime() - startNs;
        }
    }

    private static double perQuote(long[] timesNs) {
        Arrays.sort(timesNs);
        return (double) timesNs[timesNs.length / 2] / Workload.LAP_TICKS;
    }
}
