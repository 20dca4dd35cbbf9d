package io.levelwire.gateway.runtime;

import io.aeron.Counter;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.BacklogPublisher;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The Aeron counters of {@link CounterDescriptor}. Only the core thread writes them. */
public final class ApplianceCounters {
    final Counter dutyCycleTimeMs;
    final Counter inputs;
    final Counter marketMessages;
    final Counter outputs;
    final Counter refusals;
    final Counter alarms;
    final Counter dropped;

    private final Counter marketDataTimeMs;
    private final Counter publishing;
    private final Counter cycleNs;
    private final Counter[] cycles;

    /** Adds the counters to the media driver. */
    public ApplianceCounters(DriverConnection connection, Partition partition) {
        Function<CounterDescriptor, Counter> add = descriptor -> connection.addCounter(descriptor.label(), partition);
        dutyCycleTimeMs = add.apply(CounterDescriptor.DUTY_CYCLE_TIME_MS);
        marketDataTimeMs = add.apply(CounterDescriptor.MARKET_DATA_TIME_MS);
        publishing = add.apply(CounterDescriptor.PUBLISHING);
        inputs = add.apply(CounterDescriptor.INPUTS);
        marketMessages = add.apply(CounterDescriptor.MARKET_MESSAGES);
        outputs = add.apply(CounterDescriptor.OUTPUTS);
        refusals = add.apply(CounterDescriptor.REFUSALS);
        alarms = add.apply(CounterDescriptor.ALARMS);
        dropped = add.apply(CounterDescriptor.DROPPED);
        cycleNs = add.apply(CounterDescriptor.CYCLE_NS);
        cycles = IntStream.range(0, CounterDescriptor.CYCLE_BUCKETS)
                .mapToObj(bucket -> connection.addCounter(CounterDescriptor.bucketLabel(bucket), partition))
                .toArray(Counter[]::new);
    }

    public long inputs() {
        return inputs.get();
    }

    public long outputs() {
        return outputs.get();
    }

    public boolean isPublishing() {
        return publishing.get() != 0;
    }

    public long marketMessages() {
        return marketMessages.get();
    }

    public long refusals() {
        return refusals.get();
    }

    /** Returns the counts for a log line. */
    public String summary() {
        return String.format(
                Locale.ROOT,
                "%,d inputs (%,d refused), %,d outputs (%,d dropped)",
                inputs.get(),
                refusals.get(),
                outputs.get(),
                dropped.get());
    }

    /** Opens the levels stream, and counts the outputs that it drops. */
    public BacklogPublisher publisher(DriverConnection connection) {
        return new BacklogPublisher(connection.publishOutputs(Streams.LEVELS), dropped);
    }

    /** Counts a duty cycle that had work. */
    public void onCycle(Engine engine, int marketData, long startNs, long endNs) {
        update(engine);
        if (marketData > 0) {
            marketMessages.setRelease(marketMessages.getPlain() + marketData);
            marketDataTimeMs.setRelease(TimeUnit.NANOSECONDS.toMillis(startNs));
        }
        cycles[CounterDescriptor.bucketOf(endNs - startNs)].incrementRelease();
        cycleNs.setRelease(cycleNs.getPlain() + endNs - startNs);
    }

    /** Records that the core thread is alive. */
    public void onAlive(long wallNs) {
        dutyCycleTimeMs.setRelease(TimeUnit.NANOSECONDS.toMillis(wallNs));
    }

    public void countAlarm() {
        alarms.incrementRelease();
    }

    public void setPublishing(boolean on) {
        publishing.setRelease(on ? 1 : 0);
    }

    public void update(Engine engine) {
        inputs.setRelease(engine.inputCount());
        outputs.setRelease(engine.outputCount());
        refusals.setRelease(engine.refusalCount());
    }
}
