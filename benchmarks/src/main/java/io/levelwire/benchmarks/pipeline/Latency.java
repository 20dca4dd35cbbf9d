package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.HdrHistogram.Histogram;

/** Tick to level at a subscriber, with the journal on and every index publishing every tick. */
public final class Latency {
    /** The offered rate of the headline figures. */
    public static final int USUAL_RATE = 100_000;

    /** In the wide workload. */
    private static final int LEVELS_PER_TICK = 10;

    private Latency() {}

    /** Returns the appliance's latencies in nanoseconds, by offered rate. */
    public static Map<Integer, Histogram> ofAppliance(List<Integer> rates, int seconds) {
        Workload wide = Workload.wide();
        try (PipelineFixture fixture = new PipelineFixture(false);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(wide, index -> true))) {
            return table(live, fixture, wide, rates, seconds);
        }
    }

    /** Returns the same for the {@link EchoFloor}. */
    public static Map<Integer, Histogram> ofFloor(List<Integer> rates, int seconds) {
        try (PipelineFixture fixture = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(fixture.journal, fixture.profile, LEVELS_PER_TICK)) {
            return table(echo, fixture, Workload.wide(), rates, seconds);
        }
    }

    /** Returns the latencies of an appliance's first thousand ticks. That is a cold start only in a new JVM. */
    public static Histogram atStart(boolean warmUp) {
        Workload wide = Workload.wide();
        try (PipelineFixture fixture = new PipelineFixture(warmUp);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(wide, index -> true));
                LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), wide)) {
            return generator.pace(1_000, 1_000);
        }
    }

    /**
     * Returns the latencies of three equal runs: a calm one, one across a dissemination cycle, and one while a snapshot is
     * being taken. Only an added index of all the instruments publishes every tick.
     */
    public static List<Histogram> whenDisturbed(Workload workload, int rate) {
        Workload probed = workload.withIndexOfAll();
        int probe = workload.baskets().size();
        // The snapshot falls due in the run across the point, and starts when the appliance is checked at its end.
        try (PipelineFixture fixture = new PipelineFixture(false, 2L * probe + 8L * rate);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(probed, index -> index == probe));
                LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), probed)) {
            generator.skipTo(Duration.ofSeconds(14));
            generator.pace(rate, 4L * rate);
            Histogram calm = generator.pace(rate, 3L * rate);
            generator.skipTo(Duration.ofSeconds(29));
            Histogram acrossCycle = generator.pace(rate, 3L * rate);
            if (ProcessHandle.current().children().findAny().isEmpty()) {
                throw new IllegalStateException("no snapshot is being taken");
            }
            return List.of(calm, acrossCycle, generator.pace(rate, 3L * rate));
        }
    }

    private static Map<Integer, Histogram> table(
            PipelineStage stage, PipelineFixture fixture, Workload workload, List<Integer> rates, int seconds) {
        Map<Integer, Histogram> table = new TreeMap<>();
        try (LoadGenerator generator = new LoadGenerator(stage, fixture.profile.channels(), workload)) {
            generator.settle(() -> generator.pace(USUAL_RATE, USUAL_RATE / 4));
            rates.forEach(rate -> table.put(rate, generator.pace(rate, (long) rate * seconds)));
        }
        return table;
    }
}
