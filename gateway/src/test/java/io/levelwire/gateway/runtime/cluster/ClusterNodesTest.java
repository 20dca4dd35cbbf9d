package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.cluster.RecordingLog;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataIngress;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.IdleStrategy;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes in this JVM, on a clock that says it is noon on a trading day. */
@SlowTest
class ClusterNodesTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final LocalDate DAY = LocalDate.parse("2025-06-03");
    private static final int CONSTITUENTS = 200;

    @TempDir
    Path scratch;

    private final long offsetNs =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T12:00:00Z").getEpochSecond()) - System.nanoTime();
    private final Map<Integer, ClusterNode> nodes = new TreeMap<>();
    private final List<Long> cycleTimesNs = new ArrayList<>();
    private final List<Long> gaps = new ArrayList<>();

    private TimeSource time = TimeSource.WALL;
    private Profile profile;
    private LevelSubscriber subscriber;

    @AfterEach
    void stop() {
        CloseHelper.closeAll(nodes.values());
    }

    @Test
    void cyclesFollowClusterTimeAndALeaderWithoutAMajorityPublishesNone() throws IOException {
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = \"ONE\"\ntype = \"equity\"\ninterval = \"100ms\"\nbase_date = 2025-06-02\nbase_level = 100\n");
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
        startAll();
        ChannelConfig channels = profile.channels().withPrivateDriver();
        EmbeddedDriver driver = EmbeddedDriver.launch(channels.directory(), profile.driver());
        try (driver;
                DriverConnection connection = DriverConnection.connect(channels, TIMEOUT)) {
            subscriber = new LevelSubscriber(connection, new LevelListener() {
                @Override
                public void onLevel(IndexLevel index, Trigger trigger) {
                    cycleTimesNs.add(index.timeNs());
                }

                @Override
                public void onGap(long first, long last) {
                    gaps.add(first);
                }
            });
            subscriber.join(TIMEOUT);
            until(() -> cycleTimesNs.size() > 3 && leader().isPresent());
            int leader = leader().orElseThrow();
            Outcome.of("ctl", "snapshot", "--profile", scratch.resolve("profile.toml"), "--wait", 60)
                    .lines();
            until(() -> IntStream.range(0, 3).allMatch(this::hasClusterSnapshot));

            List<Integer> followers =
                    IntStream.range(0, 3).filter(node -> node != leader).boxed().toList();
            followers.forEach(node -> nodes.remove(node).close());
            long cutOffNs = System.nanoTime() + offsetNs;
            until(() -> leader().isEmpty());
            assertThat(cycleTimesNs).allMatch(timeNs -> timeNs <= cutOffNs);

            start(followers.get(0));
            until(() -> cycleTimesNs.get(cycleTimesNs.size() - 1) > cutOffNs + TimeUnit.SECONDS.toNanos(2));
        }

        assertThat(gaps).isEmpty();
        assertThat(IntStream.range(1, cycleTimesNs.size()).mapToObj(i -> cycleTimesNs.get(i) - cycleTimesNs.get(i - 1)))
                .containsOnly(100_000_000L);
        stop();
        nodes.clear();
        IntStream.range(0, 3)
                .forEach(node -> assertThat(Replay.of(journal(node)).summary()).endsWith("byte for byte."));
        assertThat(Outcome.of("run", scratch, "--journal", journal(0)).refusal())
                .contains("a cluster's node");
    }

    @Test
    void aCloseAndALargeCycleGoInSlicesAndOutliveTheirLeader() throws IOException {
        int indices = 3000;
        Places.write(
                scratch.resolve("indices.toml"),
                IntStream.range(0, indices)
                        .mapToObj(
                                i -> "[[index]]\nid = 'I" + i
                                        + "'\ntype = 'equity'\nbasket = 'ALL'\ninterval = '1h'\nclose = '13:00'\nbase_date = 2025-06-02\nbase_level = 100\n")
                        .collect(Collectors.joining()));
        Places.write(
                scratch.resolve("compositions.csv"),
                rows("date,basket,symbol,shares", i -> "2025-06-02,ALL,S" + i + ",1"));
        Places.write(scratch.resolve("closes.csv"), rows("date,symbol,price", i -> "2025-06-02,S" + i + ",100"));
        time = TimeSource.FEED;
        startAll();
        ChannelConfig channels = profile.channels().withPrivateDriver();
        EmbeddedDriver driver = EmbeddedDriver.launch(channels.directory(), profile.driver());
        List<String> closed = new ArrayList<>();
        List<Long> closeSequences = new ArrayList<>();
        List<String> recovered = new ArrayList<>();

        try (driver;
                DriverConnection connection = DriverConnection.connect(channels, TIMEOUT)) {
            subscriber = new LevelSubscriber(connection, new LevelListener() {
                @Override
                public void onLevel(IndexLevel index, Trigger trigger) {}

                @Override
                public void onClose(IndexLevel index, IndexCloseDecoder close) {
                    if (close.status() == Status.CLOSE && close.date() == DAY.toEpochDay()) {
                        closed.add(index.id() + " " + close.level());
                        closeSequences.add(close.stamp().sequence());
                    }
                }
            });
            subscriber.join(TIMEOUT);
            until(() -> leader().isPresent());
            int leader = leader().orElseThrow();
            try (MarketDataIngress feed = new ClusterClient(connection, TIMEOUT)) {
                TickWriter writer = new TickWriter();
                long closeNs = TimeUnit.DAYS.toNanos(DAY.toEpochDay()) + TimeUnit.HOURS.toNanos(13);
                feed.connect();
                feed.send(writer.buffer(), writer.clock(closeNs - TimeUnit.HOURS.toNanos(1) - 1, true));
                feed.send(writer.buffer(), writer.clock(closeNs - TimeUnit.HOURS.toNanos(1), false));
                TickWriter numbered = new TickWriter(7, 42);
                feed.send(numbered.buffer(), numbered.trade(closeNs - TimeUnit.HOURS.toNanos(1), Symbols.key("Z"), 1));
                assertThat(feed.journaled(7)).isEqualTo(42);
                feed.flush();
                until(() -> levelInputs(leader).size() >= indices / Startup.SLICE_LEVELS);
                for (int i = 0; i < CONSTITUENTS; i++) {
                    MessageCopy price = MessageCopy.of(
                            new ClosingPrices(DAY, List.of(new ClosingPrices.Entry("S" + i, BigDecimal.valueOf(101)))));
                    feed.send(price.buffer(), price.length());
                }
                feed.send(writer.buffer(), writer.clock(closeNs, false));
                feed.flush();
                nodes.remove(leader).close();
            }
            assertThat(Replay.of(journal(leader)).engine().owesSessionWork())
                    .as("the leader left in mid-close")
                    .isTrue();
            until(() -> closed.size() >= indices);

            // The new leader serves what the old one published, from its own journal.
            subscriber = new LevelSubscriber(connection, new LevelListener() {
                @Override
                public void onLevel(IndexLevel index, Trigger trigger) {}

                @Override
                public void onClose(IndexLevel index, IndexCloseDecoder close) {
                    if (close.status() == Status.CLOSE && close.date() == DAY.toEpochDay()) {
                        recovered.add(index.id() + " " + close.level());
                    }
                }
            });
            subscriber.join(TIMEOUT);
            subscriber.resumeAfter(List.of(closeSequences.get(0) - 1), TIMEOUT);
            until(() -> recovered.size() >= 100);
        }
        assertThat(recovered).isEqualTo(closed.subList(0, recovered.size()));
        assertThat(closed)
                .containsExactlyElementsOf(IntStream.range(0, indices)
                        .mapToObj(i -> "I" + i + " 10100")
                        .toList());
    }

    private static String rows(String header, IntFunction<String> row) {
        return IntStream.range(0, CONSTITUENTS).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    /** Returns the inputs that have caused levels on a node. */
    private Set<Long> levelInputs(int node) {
        Set<Long> inputs = new HashSet<>();
        try (JournalCursor entries = JournalCursor.open(journal(node), marker -> false)) {
            while (entries.next()) {
                if (entries.templateId() == LevelsDecoder.TEMPLATE_ID) {
                    inputs.add(entries.input());
                }
            }
        }
        return inputs;
    }

    private void startAll() throws IOException {
        Places.write(scratch.resolve("profile.toml"), "term_mib = 1\n" + LocalCluster.settings(3));
        profile = Profile.read(scratch.resolve("profile.toml").toString(), new ProblemReport(line -> {}));
        IntStream.range(0, 3).forEach(this::start);
    }

    private void start(int node) {
        nodes.put(
                node,
                ClusterNode.start(
                        node,
                        new Startup(
                                scratch, journal(node), TimeLimits.of(time), new ProblemReport(line -> {}), line -> {}),
                        profile.with(false, nodeChannels(node)),
                        () -> System.nanoTime() + offsetNs));
    }

    private ChannelConfig nodeChannels(int node) {
        return profile.channels().withDirectory(scratch.resolve("aeron-" + node));
    }

    private Path journal(int node) {
        return scratch.resolve("node-" + node);
    }

    private boolean hasClusterSnapshot(int node) {
        try (RecordingLog log =
                new RecordingLog(journal(node).resolve("cluster").toFile(), false)) {
            return log.getLatestSnapshot(0) != null;
        }
    }

    private Optional<Integer> leader() {
        return nodes.keySet().stream()
                .filter(node -> CounterValues.read(nodeChannels(node).ofNode(node))
                                .get(Partition.WHOLE)
                                .get(CounterDescriptor.PUBLISHING)
                        == 1)
                .findFirst();
    }

    private void until(BooleanSupplier done) {
        await().atMost(TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    nodes.values().forEach(ClusterNode::check);
                    // A poll takes at most one window of the UDP stream, and a close has thousands.
                    IdleStrategy idle = IdleMode.NAP.strategy();
                    for (long endNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(50);
                            System.nanoTime() < endNs; ) {
                        idle.idle(subscriber.poll());
                    }
                    return done.getAsBoolean();
                });
    }
}
