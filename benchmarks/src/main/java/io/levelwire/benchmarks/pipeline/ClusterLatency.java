package io.levelwire.benchmarks.pipeline;

import io.aeron.CommonContext;
import io.levelwire.benchmarks.workload.WorkloadMessages;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;
import org.agrona.IoUtil;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingIdleStrategy;

/** Tick to level through a cluster of three processes on loopback, beside a single appliance with the same profile over IPC. */
public final class ClusterLatency {
    private static final List<Integer> RATES = List.of(1_000, 10_000);
    private static final int SECONDS = 10;
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);

    private final TickWriter writer = new TickWriter();
    private final IdleStrategy idle = new SleepingIdleStrategy(1);
    private final MarketDataIngress feed;
    private final LevelSubscriber streams;

    private Histogram latencies = new Histogram(3);
    private long feedNs = WorkloadMessages.OPEN_NS;
    private long clockOffsetNs;
    private long sent;

    private ClusterLatency(DriverConnection connection, MarketDataIngress feed) {
        this.feed = feed;
        streams = new LevelSubscriber(
                connection,
                (index, trigger) -> latencies.recordValue(System.nanoTime() + clockOffsetNs - index.timeNs()));
        streams.join(LoadGenerator.PATIENCE);
        feed.send(writer.buffer(), writer.clock(feedNs, true));
    }

    /** Returns the latencies in nanoseconds, by a name that gives the set-up and the rate. */
    public static Map<String, Histogram> measure() throws IOException {
        Map<String, Histogram> table = new LinkedHashMap<>();
        Path scratch = Files.createTempDirectory("levelwire-bench-");
        try {
            Files.writeString(
                    scratch.resolve("indices.toml"),
                    "[[index]]\nid = \"ONE\"\ntype = \"equity\"\ninterval = \"tick\"\nbase_date = 2025-01-06\nbase_level = 100\n");
            Files.writeString(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-01-06,ONE,A,1\n");
            Files.writeString(scratch.resolve("closes.csv"), "date,symbol,price\n2025-01-06,A,100\n");
            Profile profile;
            try (LocalCluster cluster = new LocalCluster(3, scratch, scratch, scratch, "", List.of())) {
                cluster.awaitAgreement();
                profile = cluster.profile();
                ChannelConfig channels = profile.channels().withPrivateDriver();
                EmbeddedDriver driver = EmbeddedDriver.launch(channels.directory(), profile.driver());
                try (driver;
                        DriverConnection connection = DriverConnection.connect(channels, LoadGenerator.PATIENCE);
                        MarketDataIngress feed = new ClusterClient(connection, LoadGenerator.PATIENCE)) {
                    new ClusterLatency(connection, feed).table("cluster", table);
                }
            }
            String ipc = CommonContext.IPC_CHANNEL;
            ChannelConfig channels =
                    new ChannelConfig(ChannelConfig.defaultDirectory(), ipc, ipc, ipc).withPrivateDriver();
            Appliance appliance = Appliance.start(
                    new Startup(
                            scratch,
                            scratch.resolve("single"),
                            TimeLimits.of(TimeSource.FEED),
                            new ProblemReport(line -> {}),
                            line -> {}),
                    profile.with(false, channels));
            try (appliance;
                    DriverConnection connection = DriverConnection.connect(channels, LoadGenerator.PATIENCE);
                    MarketDataIngress feed = new MarketDataPublisher(connection, LoadGenerator.PATIENCE)) {
                new ClusterLatency(connection, feed).table("single", table);
            }
        } finally {
            IoUtil.delete(scratch.toFile(), true);
        }
        return table;
    }

    private void table(String name, Map<String, Histogram> table) {
        // For the JIT, in every process.
        pace(Collections.max(RATES));
        pace(Collections.max(RATES));
        RATES.forEach(rate -> table.put(name + "_at_" + rate, pace(rate)));
    }

    /** Each tick moves the level, and carries the time at which it was due. */
    private Histogram pace(int rate) {
        latencies = new Histogram(3);
        clockOffsetNs = feedNs - System.nanoTime();
        for (int tick = 0; tick < rate * SECONDS; tick++) {
            feedNs += SECOND_NS / rate;
            pollUntil(() -> System.nanoTime() + clockOffsetNs >= feedNs);
            feed.send(writer.buffer(), writer.trade(feedNs, Symbols.key("A"), (101 + sent++ % 2) * 100_000_000));
        }
        pollUntil(() -> latencies.getTotalCount() >= (long) rate * SECONDS);
        return latencies;
    }

    private void pollUntil(BooleanSupplier done) {
        long deadlineNs = System.nanoTime() + LoadGenerator.PATIENCE.toNanos();
        while (!done.getAsBoolean()) {
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException("not every tick was answered", "run it on a quieter machine");
            }
            feed.poll();
            idle.idle(streams.poll());
        }
    }
}
