package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.aeron.NodeCondition;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.demo.DeliveryAudit;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.agrona.concurrent.IdleStrategy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Node processes under load. {@code -Dlevelwire.failovers=20 -Dlevelwire.nodes=5} kills 20 leaders of five nodes in a row. */
@SlowTest
class FailOverTest {
    private static final int NODES = Integer.getInteger("levelwire.nodes", 3);
    private static final int FAIL_OVERS = Integer.getInteger("levelwire.failovers", 1);

    /** Fewer in a long run, whose journals are compared in memory. */
    private static final int TICKS_PER_TURN = FAIL_OVERS > 1 ? 2 : 20;

    private static final int STRETCH = 250 * TICKS_PER_TURN;
    private static final int FAIL_OVERS_PER_SNAPSHOT = 10;
    private static final int FREEZE_SECONDS = Integer.getInteger("levelwire.freeze", 15);

    @TempDir
    Path scratch;

    private final DeliveryAudit audit = new DeliveryAudit();
    private final TickWriter writer = new TickWriter();
    private final IdleStrategy idle = IdleMode.SLEEP.strategy();

    private LocalCluster cluster;
    private LevelSubscriber subscriber;
    private ClusterClient feed;
    private long ticks;

    @Test
    void aKilledLeaderCostsNothingAndCatchesUp() throws Exception {
        underLoad(first -> {
            for (int round = 0; round < FAIL_OVERS; round++) {
                killAndRestartLeader(round);
            }
        });
    }

    @Test
    void aFrozenLeaderPublishesNothingNewWhenItResumes() throws Exception {
        underLoad(leader -> {
            long thawNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(FREEZE_SECONDS);
            signal("-STOP", leader);
            try {
                loadUntil(() -> System.nanoTime() > thawNs
                        && IntStream.range(0, NODES)
                                .anyMatch(node ->
                                        node != leader && cluster.read(node, CounterDescriptor.PUBLISHING) == 1));
            } finally {
                signal("-CONT", leader);
            }
            loadUntil(() -> cluster.leader().isPresent());
        });
    }

    private void killAndRestartLeader(int round) {
        if (round % FAIL_OVERS_PER_SNAPSHOT == 0) {
            assertThat(ctl("snapshot").lines()).containsExactly("a snapshot is being taken");
        }
        loadFor(STRETCH + Seeds.random(round).nextInt(STRETCH));
        int leader = awaitLeader();
        cluster.kill(leader);
        long killedNs = System.nanoTime();
        CompletableFuture<Outcome> status =
                CompletableFuture.supplyAsync(() -> ctl("status"), task -> new Thread(task).start());
        int next = awaitLeader();
        long electedNs = System.nanoTime();
        loadUntil(status::isDone);
        assertThat(status.join().lines()).contains("indices: 1 live");
        long inputs = cluster.read(next, CounterDescriptor.INPUTS);
        cluster.start(leader);
        loadUntil(() -> IntStream.range(0, NODES)
                .allMatch(node -> cluster.read(node, CounterDescriptor.INPUTS) >= inputs
                        && cluster.read(node, CounterDescriptor.NODE_CONDITION) == NodeCondition.OK.code()));
        if (FAIL_OVERS > 1) {
            System.out.printf(
                    "Fail-over %d: node %d to %d in %d ms, all healthy after %d ms; %d ticks, %d watchdog restarts%n",
                    round + 1,
                    leader,
                    next,
                    TimeUnit.NANOSECONDS.toMillis(electedNs - killedNs),
                    TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - killedNs),
                    ticks,
                    logs().lines()
                            .filter(line -> line.contains("getting nowhere"))
                            .count());
        }
    }

    private int awaitLeader() {
        AtomicInteger leader = new AtomicInteger();
        loadUntil(() -> {
            leader.set(cluster.leader().orElse(-1));
            return leader.get() >= 0;
        });
        return leader.get();
    }

    private void underLoad(IntConsumer fault) throws Exception {
        ApplianceFixture.in(scratch, "");
        try (LocalCluster started = new LocalCluster(
                NODES, scratch, scratch, scratch, "term_mib = 1", List.of("-XX:TieredStopAtLevel=1"))) {
            cluster = started;
            cluster.awaitAgreement();
            ChannelConfig channels = cluster.profile().channels().withPrivateDriver();
            EmbeddedDriver driver = EmbeddedDriver.launch(
                    channels.directory(), cluster.profile().driver());
            try (driver;
                    DriverConnection connection = DriverConnection.connect(channels, ApplianceFixture.TIMEOUT);
                    ClusterClient client = new ClusterClient(connection, ApplianceFixture.TIMEOUT)) {
                feed = client;
                subscriber = new LevelSubscriber(connection, audit);
                audit.follow(subscriber.view());
                subscriber.join(ApplianceFixture.TIMEOUT);
                feed.send(writer.buffer(), writer.clock(ApplianceFixture.NOON_NS, true));
                loadFor(STRETCH);
                fault.accept(awaitLeader());
                loadFor(STRETCH);
                feed.flush();
                cluster.awaitAgreement();
                await().atMost(ApplianceFixture.TIMEOUT)
                        .pollInSameThread()
                        .pollInterval(Duration.ofMillis(1))
                        .until(() -> subscriber.poll() == 0
                                && subscriber.view().sequence() == cluster.read(0, CounterDescriptor.OUTPUTS));

                // A leader that loses its followers with a tick uncommitted publishes nothing more, and clears its
                // publishing counter.
                int last = cluster.leader().orElse(0);
                IntStream.range(0, NODES).filter(node -> node != last).forEach(cluster::kill);
                feed.send(
                        writer.buffer(), writer.trade(ApplianceFixture.NOON_NS + ticks, Symbols.key("A"), 100_000_000));
                await().atMost(ApplianceFixture.TIMEOUT)
                        .until(() -> cluster.leader().isEmpty()
                                && cluster.read(last, CounterDescriptor.NODE_CONDITION)
                                        == NodeCondition.NO_LEADER.code());
                subscriber.poll();
            }
        }

        // Each tick moves the level, so as many levels as ticks means that none was lost or applied twice.
        assertThat(audit.compareWith(cluster.journal(0)))
                .as(this::logs)
                .isEqualTo(new DeliveryAudit.Result(ticks, 0, 0));
        assertThat(Outcome.of("dump", cluster.journal(0), "--kind", "trade").lines())
                .hasSize((int) ticks);
        assertThat(IntStream.range(0, NODES)
                        .mapToObj(node -> ByteBuffer.wrap(
                                Replay.of(cluster.journal(node)).engine().snapshot()))
                        .distinct())
                .hasSize(1);
        assertThat(IntStream.range(0, NODES).mapToObj(this::outputs).distinct().count())
                .isOne();
    }

    private void loadFor(int count) {
        long until = ticks + count;
        loadUntil(() -> ticks >= until);
    }

    private void loadUntil(BooleanSupplier done) {
        long deadlineNs = System.nanoTime() + ApplianceFixture.TIMEOUT.toNanos();
        for (int turn = 0; turn % 20 != 0 || !done.getAsBoolean(); turn++) {
            assertThat(System.nanoTime()).as(this::logs).isLessThan(deadlineNs);
            for (int i = 0; i < TICKS_PER_TURN; i++, ticks++) {
                feed.send(
                        writer.buffer(),
                        writer.trade(
                                ApplianceFixture.NOON_NS + ticks, Symbols.key("A"), (101 + ticks % 50) * 100_000_000));
            }
            subscriber.poll();
            idle.idle();
        }
    }

    private Outcome ctl(String command) {
        return Outcome.of("ctl", command, "--profile", cluster.profileFile(), "--wait", 60);
    }

    private void signal(String signal, int node) {
        try {
            assertThat(ApplianceFixture.system("kill", signal, cluster.pid(node)))
                    .isZero();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<ByteBuffer> outputs(int node) {
        List<ByteBuffer> outputs = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(cluster.journal(node))) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT) {
                    outputs.add(ByteBuffer.wrap(reader.bytes()));
                }
            }
        }
        return outputs;
    }

    private String logs() {
        return IntStream.range(0, NODES).mapToObj(cluster::log).collect(Collectors.joining("\n---\n"));
    }
}
