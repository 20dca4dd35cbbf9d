package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.tick.LevelAgreement;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.sequencer.Replay;
import java.nio.file.Path;

/**
 * Sustained ticks per second through Aeron, the journal and the engine at the 15 s cadence.
 *
 * @param floor the same from Aeron to Chronicle Queue, with no calculation
 * @param replay the same journal through {@code replay}, with the loading of its definitions
 * @param allocatedBytes by the core thread, per tick
 * @param journalBytes per tick, with levels, framing and the queue's index
 */
public record Throughput(double appliance, double floor, double replay, double allocatedBytes, double journalBytes) {
    /** Enough to pass a dissemination cycle. */
    private static final int WARM_UP_TICKS = 1_600_000;

    /** Floods the appliance and then the floor with this many ticks. */
    public static Throughput measure(long ticks) {
        Workload wide = Workload.wide();
        double appliance;
        long allocated;
        long total;
        double replay;
        long journalBytes;
        try (PipelineFixture fixture = new PipelineFixture(false)) {
            try (LiveAppliance live = new LiveAppliance(
                            fixture.journal, fixture.profile, WorkloadMessages.setUp(wide, index -> false));
                    LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), wide)) {
                generator.settle(() -> generator.flood(WARM_UP_TICKS));
                long before = live.allocatedBytes();
                appliance = generator.flood(ticks);
                allocated = live.allocatedBytes() - before;
                total = generator.sent();
            }
            long startNs = System.nanoTime();
            Engine replayed = Replay.of(fixture.journal).engine();
            replay = total * 1e9 / (System.nanoTime() - startNs);
            LevelAgreement.checkAfter(wide, total, replayed::level);
            journalBytes = messageBytes(fixture.journal);
        }
        try (PipelineFixture fixture = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(fixture.journal, fixture.profile, 0, false);
                LoadGenerator generator = new LoadGenerator(echo, fixture.profile.channels(), wide)) {
            generator.settle(() -> generator.flood(WARM_UP_TICKS));
            return new Throughput(
                    appliance,
                    generator.flood(ticks),
                    replay,
                    (double) allocated / ticks,
                    (double) journalBytes / total);
        }
    }

    /** Measures from the first tick's record to the last record, which lie in one file unless midnight has come between. */
    private static long messageBytes(Path journal) {
        try (JournalReader reader = JournalReader.open(journal)) {
            long first = -1;
            while (reader.next()) {
                first = first < 0 && reader.kind() == EntryKind.MARKET
                        ? reader.position().offset()
                        : first;
            }
            return reader.position().offset() - first;
        }
    }
}
