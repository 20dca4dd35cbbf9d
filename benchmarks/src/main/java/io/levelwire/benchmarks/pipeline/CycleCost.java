package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.Sequencer;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongArrayList;

/**
 * How long a calculation point keeps the core from its ticks, with the journal on. Each figure is the median over the points.
 *
 * @param wholeNs all of its duty cycles together
 */
public record CycleCost(double wholeNs, double sliceNs, double longestSliceNs) {
    private static final int WARM_UP_POINTS = 20;
    private static final int POINTS = 41;
    private static final long INTERVAL_NS = TimeUnit.SECONDS.toNanos(15);
    private static final int TICKS_BETWEEN = 20_000;

    public static CycleCost measure(Workload workload) {
        Histogram whole = new Histogram(3);
        Histogram slices = new Histogram(3);
        Histogram longest = new Histogram(3);
        DirectBuffer lap = WorkloadMessages.lap(workload);
        try (PipelineFixture rig = new PipelineFixture(false);
                JournalWriter journal = JournalWriter.open(rig.journal)) {
            Sequencer core = LiveAppliance.opened(journal, WorkloadMessages.setUp(workload, index -> false));
            System.gc();
            for (int point = 1; point <= WARM_UP_POINTS + POINTS; point++) {
                // Ticks leave the caches as a point finds them.
                for (int tick = 0; tick < TICKS_BETWEEN; tick++) {
                    core.market(
                            lap,
                            (point * TICKS_BETWEEN + tick) % Workload.LAP_TICKS * WorkloadMessages.TRADE_LENGTH,
                            WorkloadMessages.TRADE_LENGTH);
                    core.process();
                }
                LongArrayList cycles = new LongArrayList();
                do {
                    long startNs = System.nanoTime();
                    core.clock(WorkloadMessages.OPEN_NS + point * INTERVAL_NS, false);
                    core.process();
                    cycles.addLong(System.nanoTime() - startNs);
                } while (core.engine().owesLevels());
                if (point > WARM_UP_POINTS) {
                    cycles.forEachOrderedLong(slices::recordValue);
                    whole.recordValue(cycles.longStream().sum());
                    longest.recordValue(cycles.longStream().max().orElseThrow());
                }
            }
        }
        return new CycleCost(median(whole), median(slices), median(longest));
    }

    private static double median(Histogram values) {
        return (double) values.getValueAtPercentile(50);
    }
}
