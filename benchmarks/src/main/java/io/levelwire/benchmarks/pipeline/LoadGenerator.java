package io.levelwire.benchmarks.pipeline;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.levelwire.benchmarks.tick.LevelAgreement;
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
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import net.openhft.affinity.Affinity;
import org.HdrHistogram.Histogram;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The feed and the subscriber of a {@link PipelineStage}, on one thread so that two cores suffice.
 *
 * <p>A tick carries the time at which it was due, and a level that of its tick. So a stall counts against every tick that
 * it delays, whether that was sent on time or not.
 */
final class LoadGenerator implements AutoCloseable, FragmentHandler {
    static final Duration PATIENCE = Duration.ofSeconds(30);

    private static final long MAX_SETTLING_NS = TimeUnit.SECONDS.toNanos(5);

    /** More than the error of a process's CPU time, which is counted in ticks of 10 ms. */
    private static final long BUSY_JIT_NS = TimeUnit.MILLISECONDS.toNanos(25);

    /** Enough for every index to publish. */
    private static final int CHECK_TICKS = 5_000;

    private static final int CHECK_TICKS_PER_SECOND = 50_000;
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final PipelineStage stage;
    private final Workload workload;
    private final DriverConnection connection;
    private final BitSet movesALevel = new BitSet();
    private final BitSet allowedCpus = Affinity.getAffinity();
    private final ExclusivePublication market;
    private final Subscription levels;
    private final UnsafeBuffer lap;
    private final IdleStrategy backOff = new BackoffIdleStrategy(10, 0, 50_000, 200_000);
    private final TradeEncoder trade = new TradeEncoder();
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final LevelsDecoder answer = new LevelsDecoder();
    private Histogram latencies = new Histogram(3);
    private long sent;
    private long feedNs = WorkloadMessages.OPEN_NS;
    private long answeredNs;
    private long clockOffsetNs;

    // In wall time a level does not carry its tick's time, so answers are matched to ticks by their order.
    private long answeredInput;
    private long nextAnsweredTick;
    private long intervalNs;

    /** Set only while the levels are being checked, which is not timed. */
    private @Nullable Map<Long, Double> received;

    LoadGenerator(PipelineStage stage, ChannelConfig channels, Workload workload) {
        this.stage = stage;
        this.workload = workload;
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
        stage.pinCaller(allowedCpus.nextSetBit(0));
    }

    /** Sends at a steady rate, and returns the time from when each tick was due to the arrival of its first level. */
    Histogram pace(int ticksPerSecond, long ticks) {
        latencies = new Histogram(PATIENCE.toNanos(), 3);
        long expected = LongStream.range(sent, sent + ticks)
                .filter(tick -> movesALevel.get((int) (tick % Workload.LAP_TICKS)))
                .count();
        intervalNs = SECOND_NS / ticksPerSecond;
        nextAnsweredTick = sent;
        answeredNs = feedNs;
        clockOffsetNs = feedNs - System.nanoTime();
        for (long tick = 0; tick < ticks; tick++) {
            feedNs += intervalNs;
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

    /** Sends some more ticks, and throws unless the levels that then arrive are the bare loop's after all the ticks so far. */
    void checkLevels() {
        Map<Long, Double> latest = new HashMap<>();
        received = latest;
        pace(CHECK_TICKS_PER_SECOND, CHECK_TICKS);
        received = null;
        LevelAgreement.checkAfter(workload, sent, key -> latest.getOrDefault(key, Double.NaN));
    }

    /** Repeats a short run until two have left the JIT idle: on two cores it would take one from the measurement. */
    void settle(Runnable run) {
        long deadlineNs = System.nanoTime() + MAX_SETTLING_NS;
        for (int idle = 0; idle < 2 && System.nanoTime() < deadlineNs; ) {
            long beforeNs = jvmCpuNs();
            run.run();
            idle++;
            // Pausing gives the JIT this thread's CPU.
            for (long nowNs = jvmCpuNs();
                    nowNs - beforeNs > BUSY_JIT_NS && System.nanoTime() < deadlineNs;
                    nowNs = jvmCpuNs()) {
                idle = 0;
                beforeNs = nowNs;
                LockSupport.parkNanos(2 * BUSY_JIT_NS);
            }
        }
    }

    /** Returns the CPU time of the JVM's own threads, give or take a constant. The JIT's counter leaves out a compilation until it ends. */
    private static long jvmCpuNs() {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        long processNs = ManagementFactory.getPlatformMXBean(com.sun.management.OperatingSystemMXBean.class)
                .getProcessCpuTime();
        return processNs
                - LongStream.of(threads.getAllThreadIds())
                        .map(threads::getThreadCpuTime)
                        .sum();
    }

    long sent() {
        return sent;
    }

    /** Lets feed time pass up to a time after the open, so that a run can be placed around a dissemination cycle. */
    void skipTo(Duration afterOpen) {
        feedNs = Math.max(feedNs, WorkloadMessages.OPEN_NS + afterOpen.toNanos());
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        if (header.wrap(buffer, offset).templateId() != LevelsDecoder.TEMPLATE_ID
                || answer.wrapAndApplyHeader(buffer, offset, header).trigger() != Trigger.CHANGE) {
            return;
        }
        long dueNs = stage.echoesTime()
                ? answer.stamp().time()
                : dueByOrderNs(answer.stamp().input());
        if (dueNs > answeredNs) {
            answeredNs = dueNs;
            latencies.recordValue(System.nanoTime() + clockOffsetNs - answeredNs);
        }
        if (received != null) {
            for (LevelsDecoder.EntriesDecoder entry : answer.entries()) {
                received.put(
                        entry.index(),
                        BigDecimal.valueOf(entry.level(), entry.decimals()).doubleValue());
            }
        }
    }

    /** Returns when the tick that became this input was due. A lost answer makes every later one look late, never early. */
    private long dueByOrderNs(long input) {
        long dueNs = answeredNs;
        if (input > answeredInput) {
            answeredInput = input;
            do {
                dueNs += intervalNs;
            } while (!movesALevel.get((int) (nextAnsweredTick++ % Workload.LAP_TICKS)));
        }
        return dueNs;
    }

    @Override
    public void close() {
        Affinity.setAffinity(allowedCpus);
        connection.close();
    }

    private void sendWhenDue() {
        do {
            stage.invoke();
            levels.poll(this, 16);
        } while (System.nanoTime() + clockOffsetNs < feedNs);
        send();
    }

    private void send() {
        int offset = (int) (sent++ % Workload.LAP_TICKS) * WorkloadMessages.TRADE_LENGTH;
        trade.wrap(lap, offset + MessageHeaderEncoder.ENCODED_LENGTH).time(feedNs);
        for (int tries = 1; market.offer(lap, offset, WorkloadMessages.TRADE_LENGTH) < 0; tries++) {
            stage.invoke();
            // The stage has milliseconds of ticks waiting, and its helper threads need this CPU.
            backOff.idle(levels.poll(this, 16));
            if (tries % 1_000 == 0) {
                stage.check();
            }
        }
        backOff.reset();
    }

    private void drain() {
        await(() -> stage.handled() == sent && levels.poll(this, Integer.MAX_VALUE) == 0);
        stage.check();
    }

    private void await(BooleanSupplier condition) {
        long deadlineNs = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.getAsBoolean()) {
            stage.invoke();
            levels.poll(this, 16);
            if (System.nanoTime() > deadlineNs) {
                stage.check();
                throw new EnvironmentException("the benchmark has stalled", "run it on a quieter machine");
            }
        }
    }
}
