package io.levelwire.benchmarks.pipeline;

import io.levelwire.benchmarks.workload.ChangingMarket;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Input;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.CommandTransfer;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.sequencer.DifferenceException;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Sequencer;
import io.levelwire.gateway.tool.restate.CorrectedInputs;
import io.levelwire.gateway.tool.restate.Restatement;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/**
 * How long a subscriber goes without a level of an index that ticks all the time, while an operator corrects and loads a
 * {@link ChangingMarket} on the same appliance.
 */
public final class LoadSilence implements LevelListener {
    /**
     * The figures of one stretch of the run.
     *
     * @param longestCycleNs the core thread's processor time in its longest duty cycle, which leaves out garbage collection
     */
    public record Stretch(String name, long silenceNs, long longestCycleNs, long takesNs) {}

    private static final long TICK_INTERVAL_NS = TimeUnit.SECONDS.toNanos(1) / 4_000;
    private static final long CALM_NS = TimeUnit.SECONDS.toNanos(2);

    private final ChangingMarket market;
    private final String probe;
    private final AtomicLong silenceNs = new AtomicLong();
    private final AtomicLong longestCycleNs = new AtomicLong();
    private final AtomicInteger corrected = new AtomicInteger();
    private final long beginNs = System.nanoTime();
    private final List<Stretch> stretches = new ArrayList<>();
    private volatile long levelNs = beginNs;
    private volatile boolean running = true;

    private LoadSilence(ChangingMarket market) {
        this.market = market;
        probe = market.probe();
    }

    /** Runs the real appliance with so many indices at 4,000 ticks a second, through calm and then each command. */
    public static List<Stretch> measure(int indices) {
        ChangingMarket market = new ChangingMarket(indices);
        ProblemReport problems = new ProblemReport(line -> {});
        try (PipelineFixture fixture = new PipelineFixture(false)) {
            setUp(fixture.journal, market);
            List<byte[]> correction = new Restatement(
                            fixture.journal,
                            new CorrectedInputs(
                                    market.correctedCloses(), List.of(), List.of(), List.of(), new TreeSet<>()),
                            null,
                            problems,
                            line -> {})
                    .correction();
            Startup startup = new Startup(
                    fixture.journal, fixture.journal, new TimeLimits(null, null, null), problems, line -> {});
            LoadSilence run = new LoadSilence(market);
            try (Appliance appliance = Appliance.startInline(startup, fixture.profile, run::timeNs)) {
                run.operate(appliance, fixture.profile, correction);
            }
            if (run.corrected.get() != indices) {
                throw new DifferenceException(run.corrected + " of " + indices + " closes were corrected");
            }
            return run.stretches;
        }
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        if (index.id().equals(probe)) {
            long nowNs = System.nanoTime();
            silenceNs.accumulateAndGet(nowNs - levelNs, Math::max);
            levelNs = nowNs;
        }
    }

    @Override
    public void onCorrection(IndexLevel index, IndexCloseDecoder correction) {
        corrected.incrementAndGet();
    }

    private static void setUp(Path journal, ChangingMarket market) {
        try (JournalWriter writer = JournalWriter.open(journal)) {
            Sequencer sequencer = LiveAppliance.opened(writer, market.setUp());
            do {
                sequencer.clock(ChangingMarket.START_NS, true);
                sequencer.process();
            } while (sequencer.engine().owesSessionWork());
        }
    }

    private void operate(Appliance appliance, Profile profile, List<byte[]> correction) {
        List<byte[]> compositions = encoded(market.newCompositions());
        CompletableFuture<Void> core =
                CompletableFuture.runAsync(() -> runCore(appliance), task -> new Thread(task).start());
        try (DriverConnection connection = DriverConnection.connect(profile.channels(), LoadGenerator.PATIENCE);
                OperatorClient client = new OperatorClient(connection, LoadGenerator.PATIENCE)) {
            CompletableFuture<Void> feed =
                    CompletableFuture.runAsync(() -> trade(profile), task -> new Thread(task).start());
            try {
                // The first stretch is for the JIT, and for the subscriber to join.
                stretch("", () -> LockSupport.parkNanos(CALM_NS));
                stretches.clear();
                stretch("calm", () -> LockSupport.parkNanos(CALM_NS));
                stretch("correction", () -> send(client, CommandKind.CORRECT, correction));
                stretch("compositions", () -> send(client, CommandKind.LOAD, compositions));
                stretch("unchanged", () -> send(client, CommandKind.LOAD, compositions));
                stretch("late_action", () -> send(client, CommandKind.LOAD, encoded(Stream.of(market.lateAction()))));
            } finally {
                running = false;
                feed.join();
            }
        } finally {
            running = false;
            core.join();
        }
    }

    /** A stretch ends with the first level after its work, so that it has the whole of its last silence. */
    private void stretch(String name, Runnable work) {
        silenceNs.set(0);
        longestCycleNs.set(0);
        long fromNs = System.nanoTime();
        work.run();
        long doneNs = System.nanoTime();
        while (levelNs - doneNs < 0) {
            if (System.nanoTime() - doneNs > LoadGenerator.PATIENCE.toNanos()) {
                throw new EnvironmentException("the levels have stopped", "run it on a quieter machine");
            }
            LockSupport.parkNanos(TICK_INTERVAL_NS);
        }
        stretches.add(new Stretch(name, silenceNs.get(), longestCycleNs.get(), doneNs - fromNs));
    }

    private void send(OperatorClient client, CommandKind kind, List<byte[]> inputs) {
        OperatorClient.Answer answer = new CommandTransfer(client::send)
                .send(new OperatorCommand(
                        System.nanoTime(), kind, "bench", "a measurement", "", null, 0, false, false, inputs))
                .get(0);
        if (!answer.accepted()) {
            throw new DifferenceException("the appliance refused a command: " + answer.text());
        }
    }

    private void runCore(Appliance appliance) {
        ThreadMXBean threads = ManagementFactory.getThreadMXBean();
        IdleStrategy idle = new BackoffIdleStrategy();
        while (running) {
            long beforeNs = threads.getCurrentThreadCpuTime();
            int work = appliance.doWork();
            longestCycleNs.accumulateAndGet(threads.getCurrentThreadCpuTime() - beforeNs, Math::max);
            idle.idle(work);
        }
    }

    private void trade(Profile profile) {
        try (DriverConnection connection = DriverConnection.connect(profile.channels(), LoadGenerator.PATIENCE);
                MarketDataIngress feed = new MarketDataPublisher(connection, LoadGenerator.PATIENCE)) {
            LevelSubscriber subscriber = new LevelSubscriber(connection, this);
            feed.connect();
            subscriber.join(LoadGenerator.PATIENCE);
            TickWriter writer = new TickWriter();
            long firstNs = timeNs();
            for (long tick = 0; running; LockSupport.parkNanos(TICK_INTERVAL_NS)) {
                for (long nowNs = timeNs(); firstNs + tick * TICK_INTERVAL_NS <= nowNs; tick++) {
                    feed.send(writer.buffer(), market.trade(writer, tick, nowNs));
                }
                while (subscriber.poll() > 0) {
                    Thread.onSpinWait();
                }
            }
        }
    }

    private static List<byte[]> encoded(Stream<Input> inputs) {
        return inputs.map(input -> MessageCopy.of(input).bytes()).toList();
    }

    private long timeNs() {
        return ChangingMarket.START_NS + System.nanoTime() - beginNs;
    }
}
