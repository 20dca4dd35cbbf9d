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

/** The core thread's end of the {@link CounterDescriptor}s. */
public final class CoreCounters {
    final Counter pulse;
    final Counter inputs;
    final Counter marketMessages;
    final Counter outputs;
    final Counter refusals;
    final Counter alarms;
    final Counter dropped;

    private final Counter feedPulse;
    private final Counter publishing;
    private final Counter cycleNs;
    private final Counter[] cycles;

    /** Adds the counters to a link's driver. */
    public CoreCounters(DriverConnection link, Partition partition) {
        Function<CounterDescriptor, Counter> add = gauge -> link.add(gauge.counter(), partition);
        pulse = add.apply(CounterDescriptor.PULSE);
        feedPulse = add.apply(CounterDescriptor.FEED_PULSE);
        publishing = add.apply(CounterDescriptor.PUBLISHING);
        inputs = add.apply(CounterDescriptor.INPUTS);
        marketMessages = add.apply(CounterDescriptor.MARKET_MESSAGES);
        outputs = add.apply(CounterDescriptor.OUTPUTS);
        refusals = add.apply(CounterDescriptor.REFUSALS);
        alarms = add.apply(CounterDescriptor.ALARMS);
        dropped = add.apply(CounterDescriptor.DROPPED);
        cycleNs = add.apply(CounterDescriptor.CYCLE_NS);
        cycles = IntStream.range(0, CounterDescriptor.CYCLE_BUCKETS)
                .mapToObj(bucket -> link.add(CounterDescriptor.bucketCounter(bucket), partition))
                .toArray(Counter[]::new);
    }

    public long inputs() {
        return inputs.get();
    }

    public long marketMessages() {
        return marketMessages.get();
    }

    public long refusals() {
        return refusals.get();
    }

    /** Returns the counts as a clause. */
    public String summary() {
        return String.format(
                Locale.ROOT,
                "%,d inputs (%,d refused), %,d outputs (%,d dropped)",
                inputs.get(),
                refusals.get(),
                outputs.get(),
                dropped.get());
    }

    /** Opens the levels stream, whose drops these count. */
    public BacklogPublisher publisher(DriverConnection link) {
        return new BacklogPublisher(link.publishOutputs(Streams.LEVELS), dropped);
    }

    /** Counts a duty cycle that had work. */
    public void onCycle(Engine engine, int marketData, long startNs, long endNs) {
        update(engine);
        if (marketData > 0) {
            marketMessages.setRelease(marketMessages.getPlain() + marketData);
            feedPulse.setRelease(TimeUnit.NANOSECONDS.toMillis(startNs));
        }
        cycles[CounterDescriptor.bucketOf(endNs - startNs)].incrementRelease();
        cycleNs.setRelease(cycleNs.getPlain() + endNs - startNs);
    }

    /** Shows that the core thread is turning. */
    public void beat(long wallNs) {
        pulse.setRelease(TimeUnit.NANOSECONDS.toMillis(wallNs));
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
