package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.CommonContext;
import io.aeron.Subscription;
import io.aeron.cluster.RecordingLog;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.BasketQuery;
import io.levelwire.codecs.client.IndexBasket;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.LevelsDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.client.BasketSubscriber;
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
import io.levelwire.gateway.sequencer.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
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

    private record OfficialClose(long sequence, String indexAndLevel) {}

    @TempDir
    Path scratch;

    private final long offsetNs =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T12:00:00Z").getEpochSecond()) - System.nanoTime();
    private final Map<Integer, ClusterNode> nodes = new TreeMap<>();
    private final List<Long> cycleTimesNs = new ArrayList<>();
    private final List<Long> gaps = new ArrayList<>();

    private TimeSource time = TimeSource.WALL;
    private String clusterTimeout = "1s";
    private Profile profile;
    private IndexLevel latest;
    private DriverConnection connection;
    private final Deque<AutoCloseable> clientResources = new ArrayDeque<>();

    /** Polls the test's subscriber. */
    private IntSupplier subscriber = () -> 0;

    @AfterEach
    void stop() {
        CloseHelper.closeAll(clientResources);
        clientResources.clear();
        CloseHelper.closeAll(nodes.values());
        nodes.clear();
    }

    @Test
    void cyclesFollowClusterTimeAndALeaderWithoutAMajorityPublishesNone() throws IOException {
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = \"ONE\"\ntype = \"equity\"\ninterval = \"100ms\"\nbase_date = 2025-06-02\nbase_level = 100\n");
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
        startAll();
        join(new LevelListener() {
            @Override
            public void onLevel(IndexLevel index, Trigger trigger) {
                cycleTimesNs.add(index.timeNs());
                latest = index;
            }

            @Override
            public void onGap(long first, long last) {
                gaps.add(first);
            }
        });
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

        assertThat(fetchBasket().members()).map(IndexBasket.Member::symbol).containsExactly("A");
        assertThat(gaps).isEmpty();
        assertThat(IntStream.range(1, cycleTimesNs.size()).mapToObj(i -> cycleTimesNs.get(i) - cycleTimesNs.get(i - 1)))
                .containsOnly(100_000_000L);
        stop();
        IntStream.range(0, 3)
                .forEach(node -> assertThat(Replay.of(journal(node)).summary()).endsWith("byte for byte."));
        assertThat(Outcome.of("run", scratch, "--journal", journal(0)).refusal())
                .contains("a cluster's node");
    }

    @Test
    void aCloseAndALargeCycleGoInSlicesAndOutliveTheirLeader() throws IOException {
        int indices = 3000;
        int leader = startFamily(indices);
        List<OfficialClose> closed = new ArrayList<>();
        joinForCloses(closed);

        try (MarketDataIngress feed = new ClusterClient(connection, TIMEOUT)) {
            feed.connect();
            LargeFamily.open(feed::send);
            TickWriter numbered = new TickWriter(7, 42);
            feed.send(
                    numbered.buffer(),
                    numbered.trade(LargeFamily.CLOSE_NS - TimeUnit.HOURS.toNanos(1), Symbols.key("Z"), 1));
            assertThat(feed.journaled(7)).isEqualTo(42);
            feed.flush();
            until(() -> levelInputs(leader).size() >= indices / Startup.SLICE_LEVELS);
            LargeFamily.close(feed::send);
            feed.flush();
            nodes.remove(leader).close();
        }
        assertThat(Replay.of(journal(leader)).engine().owesSessionWork())
                .as("the leader left in mid-close")
                .isTrue();
        until(() -> closed.size() >= indices);

        // The new leader serves what the old one published, from its own journal.
        List<OfficialClose> recovered = new ArrayList<>();
        joinForCloses(recovered).resumeAfter(List.of(closed.get(0).sequence() - 1), TIMEOUT);
        until(() -> recovered.size() >= 100);

        assertThat(recovered).isEqualTo(closed.subList(0, recovered.size()));
        assertThat(closed)
                .map(OfficialClose::indexAndLevel)
                .containsExactlyElementsOf(IntStream.range(0, indices)
                        .mapToObj(i -> "I" + i + " 10100")
                        .toList());
    }

    @Test
    void aCloseThatIsLargerThanTheBacklogWaitsForASubscriberThatAsksForNothing() throws IOException {
        int indices = 2000;
        int leader = startFamily(indices);
        Subscription network = connection.subscribeToOutputs(Streams.LEVELS);
        IntSupplier discarding = () -> network.poll((buffer, offset, length, frame) -> {}, Integer.MAX_VALUE);
        Subscription levels = tetheredSpy(leader);
        List<Long> closed = new ArrayList<>();
        StampDecoder stamp = new StampDecoder();
        AtomicLong latest = new AtomicLong(-1);
        FragmentHandler onOutput = (buffer, offset, length, frame) -> {
            latest.set(stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH)
                    .sequence());
            MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(buffer, offset);
            if (header.templateId() == IndexCloseDecoder.TEMPLATE_ID) {
                IndexCloseDecoder close = new IndexCloseDecoder().wrapAndApplyHeader(buffer, offset, header);
                if (isOfficial(close)) {
                    closed.add(close.stamp().sequence());
                }
            }
        };
        IntSupplier atFullSpeed = () -> discarding.getAsInt() + levels.poll(onOutput, Integer.MAX_VALUE);
        subscriber = atFullSpeed;
        long droppedBefore;
        try (MarketDataIngress feed = new ClusterClient(connection, TIMEOUT)) {
            feed.connect();
            LargeFamily.open(feed::send);
            feed.flush();
            until(() -> latest.get() > indices && latest.get() == counter(leader, CounterDescriptor.OUTPUTS));
            // That step in time has done the day before at once, without slices.
            droppedBefore = counter(leader, CounterDescriptor.DROPPED);
            LargeFamily.close(feed::send);
            feed.flush();
        }
        // It reads nothing until the leader adds no more outputs, because the close is waiting or is over.
        List<Long> outputs = new ArrayList<>();
        subscriber = discarding;
        until(() -> {
            outputs.add(counter(leader, CounterDescriptor.OUTPUTS));
            return Collections.frequency(outputs, outputs.get(outputs.size() - 1)) > 4;
        });
        subscriber = atFullSpeed;
        until(() -> closed.size() >= indices || counter(leader, CounterDescriptor.DROPPED) > droppedBefore);

        assertThat(counter(leader, CounterDescriptor.DROPPED)).isEqualTo(droppedBefore);
        assertThat(closed).hasSize(indices).doesNotHaveDuplicates();
        until(() -> nodes.keySet().stream()
                        .map(node -> counter(node, CounterDescriptor.INPUTS))
                        .distinct()
                        .count()
                == 1);
    }

    /** Subscribes to a node's levels so that no pause of this test gets the subscriber dropped as stalled. */
    private Subscription tetheredSpy(int node) {
        ChannelConfig channels = nodeChannels(node).ofNode(node);
        DriverConnection driver = DriverConnection.connect(channels, TIMEOUT);
        clientResources.push(driver);
        Subscription spy = driver.aeron()
                .addSubscription(CommonContext.SPY_PREFIX + channels.levelsChannel() + "|tether=true", Streams.LEVELS);
        until(spy::isConnected);
        return spy;
    }

    private LevelSubscriber join(LevelListener listener) {
        LevelSubscriber joined = new LevelSubscriber(connection, listener);
        joined.join(TIMEOUT);
        subscriber = joined::poll;
        return joined;
    }

    /** Joins with a subscriber that notes the family's official closes. */
    private LevelSubscriber joinForCloses(List<OfficialClose> closes) {
        return join(new LevelListener() {
            @Override
            public void onLevel(IndexLevel index, Trigger trigger) {}

            @Override
            public void onClose(IndexLevel index, IndexCloseDecoder close) {
                if (isOfficial(close)) {
                    closes.add(new OfficialClose(close.stamp().sequence(), index.id() + " " + close.level()));
                }
            }
        });
    }

    private static boolean isOfficial(IndexCloseDecoder close) {
        return close.status() == Status.CLOSE && close.date() == LargeFamily.DAY.toEpochDay();
    }

    /** Starts the nodes on a large family, and returns the leader. */
    private int startFamily(int indices) throws IOException {
        LargeFamily.write(scratch, indices);
        time = TimeSource.FEED;
        // The nodes share their collections, and one that takes a second must not cost the leader its place.
        clusterTimeout = "4s";
        startAll();
        until(() -> leader().isPresent());
        return leader().orElseThrow();
    }

    private long counter(int node, CounterDescriptor descriptor) {
        return CounterValues.read(nodeChannels(node).ofNode(node))
                .get(Partition.WHOLE)
                .get(descriptor);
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

    /** Starts the nodes, and a driver for their clients. */
    private void startAll() throws IOException {
        Places.write(
                scratch.resolve("profile.toml"),
                "term_mib = 1\ncluster_timeout = '" + clusterTimeout + "'\n" + LocalCluster.settings(3));
        profile = Profile.read(scratch.resolve("profile.toml").toString(), new ProblemReport(line -> {}));
        IntStream.range(0, 3).forEach(this::start);
        ChannelConfig channels = profile.channels().withPrivateDriver();
        clientResources.push(EmbeddedDriver.launch(channels.directory(), profile.driver()));
        connection = DriverConnection.connect(channels, TIMEOUT);
        clientResources.push(connection);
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
                .filter(node -> counter(node, CounterDescriptor.PUBLISHING) == 1)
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
                        idle.idle(subscriber.getAsInt());
                    }
                    return done.getAsBoolean();
                });
    }

    private IndexBasket fetchBasket() {
        List<BasketQuery> answers = new ArrayList<>();
        BasketSubscriber baskets = new BasketSubscriber(connection, TIMEOUT, (index, query) -> answers.add(query));
        baskets.fetch(List.of(latest));
        until(() -> baskets.poll() > 0 && !answers.isEmpty());
        assertThat(answers.get(0).refusal()).isNull();
        return answers.get(0).basket();
    }
}
