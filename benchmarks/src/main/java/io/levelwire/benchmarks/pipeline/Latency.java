package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.TimeSource;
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

    /**
     * Returns the appliance's latencies in nanoseconds, by offered rate, and checks its levels against the bare loop's.
     *
     * @param inline whether feed, duty cycle and subscriber share one thread, which keeps the scheduler out of the tail
     */
    public static Map<Integer, Histogram> ofAppliance(
            TimeSource time, boolean inline, List<Integer> rates, int seconds) {
        Workload wide = Workload.wide();
        try (PipelineFixture fixture = new PipelineFixture(false);
                LiveAppliance live = new LiveAppliance(
                        fixture.journal, fixture.profile, WorkloadMessages.setUp(wide, time, index -> true), inline);
                LoadGenerator generator = new LoadGenerator(live, fixture.profile.channels(), wide)) {
            Map<Integer, Histogram> table = table(generator, rates, seconds);
            generator.checkLevels();
            return table;
        }
    }

    /** Returns the same for the {@link EchoFloor}. */
    public static Map<Integer, Histogram> ofFloor(boolean inline, List<Integer> rates, int seconds) {
        try (PipelineFixture fixture = new PipelineFixture(false);
                EchoFloor echo = new EchoFloor(fixture.journal, fixture.profile, LEVELS_PER_TICK, inline);
                LoadGenerator generator = new LoadGenerator(echo, fixture.profile.channels(), Workload.wide())) {
            return table(generator, rates, seconds);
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

    private static Map<Integer, Histogram> table(LoadGenerator generator, List<Integer> rates, int seconds) {
        Map<Integer, Histogram> table = new TreeMap<>();
        generator.settle(() -> generator.pace(USUAL_RATE, USUAL_RATE / 4));
        rates.forEach(rate -> table.put(rate, generator.pace(rate, (long) rate * seconds)));
        return table;
    }
}
