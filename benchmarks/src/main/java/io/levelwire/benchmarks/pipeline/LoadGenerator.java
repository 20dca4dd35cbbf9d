package io.levelwire.benchmarks.pipeline;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.levelwire.benchmarks.workload.Workload;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TradeEncoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.CpuPinning;
import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.BitSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import net.openhft.affinity.Affinity;
import org.HdrHistogram.Histogram;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The feed and the subscriber of a {@link PipelineStage}, on one thread so that two cores suffice.
 *
 * <p>A tick carries the time at which it was due, and a level that of its tick. So a stall counts against every tick that
 * it delays, whether that was sent on time or not.
 */
final class LoadGenerator implements AutoCloseable, FragmentHandler {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final int MAX_SETTLING_ROUNDS = 20;
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final PipelineStage stage;
    private final DriverConnection connection;
    private final BitSet movesALevel = new BitSet();
    private final BitSet allowedCpus = Affinity.getAffinity();
    private final ExclusivePublication market;
    private final Subscription levels;
    private final UnsafeBuffer lap;
    private final TradeEncoder trade = new TradeEncoder();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final LevelsDecoder answer = new LevelsDecoder();
    private Histogram latencies = new Histogram(3);
    private long sent;
    private long feedNs = WorkloadMessages.OPEN_NS;
    private long answeredNs;
    private long clockOffsetNs;

    LoadGenerator(PipelineStage stage, ChannelConfig channels, Workload workload) {
        this.stage = stage;
        lap = new UnsafeBuffer(WorkloadMessages.lap(workload));
        int[] holders = workload.holders();
        for (int tick = 0; tick < workload.lap().size(); tick++) {
            movesALevel.set(tick, holders[workload.lap().get(tick).instrument()] > 0);
        }
        connection = DriverConnection.connect(channels, PATIENCE);
        market = connection.publishMarketData();
        levels = connection.subscribeToOutputs(Streams.LEVELS);
        await(() -> market.isConnected() && levels.isConnected());
        // The stage has the last CPU.
        CpuPinning.pin(allowedCpus.nextSetBit(0));
    }

    /** Sends at a steady rate, and returns the time from when each tick was due to the arrival of its first level. */
    Histogram pace(int ticksPerSecond, long ticks) {
        latencies = new Histogram(PATIENCE.toNanos(), 3);
        long expected = LongStream.range(sent, sent + ticks)
                .filter(tick -> movesALevel.get((int) (tick % Workload.LAP_TICKS)))
                .count();
        clockOffsetNs = feedNs - System.nanoTime();
        for (long tick = 0; tick < ticks; tick++) {
            feedNs += SECOND_NS / ticksPerSecond;
            sendWhenDue();
        }
        drain();
        if (latencies.getTotalCount() < ticks / 2) {
            throw new EnvironmentException(
                    "only " + latencies.getTotalCount() + " of " + ticks + " ticks were answered",
                    "run it on a quieter machine");
        }
        // A subscriber loses levels in the worst stalls, so those must not vanish from the tail.
        long unanswered = expected - latencies.getTotalCount();
        if (unanswered > 0) {
            latencies.recordValueWithCount(latencies.getMaxValue(), unanswered);
        }
        return latencies;
    }

    /** Sends as fast as the stage takes them, and returns the ticks per second. */
    double flood(long ticks) {
        long startNs = System.nanoTime();
        for (long tick = 0; tick < ticks; tick++) {
            feedNs += WorkloadMessages.TICK_INTERVAL_NS;
            send();
            if (tick % 1024 == 0) {
                levels.poll(this, Integer.MAX_VALUE);
            }
        }
        drain();
        return (double) ticks * SECOND_NS / (System.nanoTime() - startNs);
    }

    /** Repeats a short run until the JIT has been idle through two: on two cores it would take one from the measurement. */
    void settle(Runnable run) {
        CompilationMXBean jit = ManagementFactory.getCompilationMXBean();
        for (int round = 0, idle = 0; round < MAX_SETTLING_ROUNDS && idle < 2; round++) {
            long beforeMs = jit.getTotalCompilationTime();
            run.run();
            idle = jit.getTotalCompilationTime() - beforeMs < 10 ? idle + 1 : 0;
        }
    }

    /** Lets feed time pass up to a time after the open, so that a run can be placed around a dissemination cycle. */
    void skipTo(Duration afterOpen) {
        feedNs = Math.max(feedNs, WorkloadMessages.OPEN_NS + afterOpen.toNanos());
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        if (header.wrap(buffer, offset).templateId() == LevelsDecoder.TEMPLATE_ID
                && answer.wrapAndApplyHeader(buffer, offset, header).trigger() == Trigger.CHANGE
                && answer.stamp().time() > answeredNs) {
            answeredNs = answer.stamp().time();
            latencies.recordValue(System.nanoTime() + clockOffsetNs - answeredNs);
        }
    }

    @Override
    public void close() {
        Affinity.setAffinity(allowedCpus);
        connection.close();
    }

    private void sendWhenDue() {
        do {
            levels.poll(this, 16);
        } while (System.nanoTime() + clockOffsetNs < feedNs);
        send();
    }

    private void send() {
        int offset = (int) (sent++ % Workload.LAP_TICKS) * WorkloadMessages.TRADE_LENGTH;
        trade.wrap(lap, offset + MessageHeaderEncoder.ENCODED_LENGTH).time(feedNs);
        for (int tries = 1; market.offer(lap, offset, WorkloadMessages.TRADE_LENGTH) < 0; tries++) {
            levels.poll(this, 16);
            if (tries % 1_000_000 == 0) {
                stage.check();
            }
        }
    }

    private void drain() {
        await(() -> stage.handled() == sent && levels.poll(this, Integer.MAX_VALUE) == 0);
        stage.check();
    }

    private void await(BooleanSupplier condition) {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            levels.poll(this, 16);
            if (System.nanoTime() > deadlineNs) {
                stage.check();
                throw new EnvironmentException("the benchmark has stalled", "run it on a quieter machine");
            }
        }
    }
}
