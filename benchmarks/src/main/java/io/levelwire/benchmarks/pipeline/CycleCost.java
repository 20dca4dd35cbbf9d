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
 * How long a dissemination cycle keeps the core from its ticks, with the journal on. Each figure is the median over the cycles.
 *
 * @param wholeNs all of its duty cycles together
 */
public record CycleCost(double wholeNs, double sliceNs, double longestSliceNs) {
    private static final int WARM_UP_CYCLES = 20;
    private static final int CYCLES = 41;
    private static final long INTERVAL_NS = TimeUnit.SECONDS.toNanos(15);
    private static final int TICKS_BETWEEN = 20_000;

    public static CycleCost measure(Workload workload) {
        Histogram whole = new Histogram(3);
        Histogram slices = new Histogram(3);
        Histogram longest = new Histogram(3);
        DirectBuffer lap = WorkloadMessages.lap(workload);
        try (PipelineFixture fixture = new PipelineFixture(false);
                JournalWriter journal = JournalWriter.open(fixture.journal)) {
            Sequencer sequencer = LiveAppliance.opened(journal, WorkloadMessages.setUp(workload, index -> false));
            System.gc();
            for (int cycle = 1; cycle <= WARM_UP_CYCLES + CYCLES; cycle++) {
                // Ticks leave the caches as a cycle finds them.
                for (int tick = 0; tick < TICKS_BETWEEN; tick++) {
                    sequencer.market(
                            lap,
                            (cycle * TICKS_BETWEEN + tick) % Workload.LAP_TICKS * WorkloadMessages.TRADE_LENGTH,
                            WorkloadMessages.TRADE_LENGTH);
                    sequencer.process();
                }
                LongArrayList slicesNs = new LongArrayList();
                do {
                    long startNs = System.nanoTime();
                    sequencer.clock(WorkloadMessages.OPEN_NS + cycle * INTERVAL_NS, false);
                    sequencer.process();
                    slicesNs.addLong(System.nanoTime() - startNs);
                } while (sequencer.engine().owesLevels());
                if (cycle > WARM_UP_CYCLES) {
                    slicesNs.forEachOrderedLong(slices::recordValue);
                    whole.recordValue(slicesNs.longStream().sum());
                    longest.recordValue(slicesNs.longStream().max().orElseThrow());
                }
            }
        }
        return new CycleCost(median(whole), median(slices), median(longest));
    }

    private static double median(Histogram values) {
        return (double) values.getValueAtPercentile(50);
    }
}
