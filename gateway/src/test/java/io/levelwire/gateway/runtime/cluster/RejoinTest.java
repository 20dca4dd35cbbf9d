package io.levelwire.gateway.runtime.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.cluster.ClusterTool;
import io.aeron.cluster.RecordingLog;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.NodeCondition;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.demo.DeliveryAudit;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.sequencer.Replay;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.IoUtil;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Node processes with a key file, which keep no more log than they must. */
@SlowTest
class RejoinTest {
    private static final Duration TIMEOUT = Duration.ofMinutes(2);
    private static final long NOON_NS =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T12:00:00Z").getEpochSecond());
    private static final int SEGMENT_MIB = 32;

    @TempDir
    Path scratch;

    private final DeliveryAudit audit = new DeliveryAudit();
    private final TickWriter writer = new TickWriter();
    private LocalCluster cluster;
    private LevelSubscriber subscriber;
    private ClusterClient feed;
    private long ticks;

    @Test
    void aNodeThatWasLongDownAndOneWithoutItsDirectoryRejoinATrimmedLogAndLead() throws IOException {
        writeFolderAndKeys();
        int lost;
        int stale;
        int survivor;
        try (LocalCluster started = new LocalCluster(
                3,
                scratch,
                scratch,
                scratch,
                "term_mib = 1\ncluster_log_mib = 0\nkey_file = 'keys'",
                List.of("-XX:TieredStopAtLevel=1"))) {
            cluster = started;
            cluster.awaitAgreement();
            lost = cluster.leader().orElseThrow();
            stale = (lost + 1) % 3;
            survivor = (lost + 2) % 3;
            ChannelConfig channels = cluster.profile().channels().withPrivateDriver();
            EmbeddedDriver driver = EmbeddedDriver.launch(
                    channels.directory(), cluster.profile().driver());
            try (driver;
                    DriverConnection connection = DriverConnection.connect(channels, TIMEOUT);
                    ClusterClient client = new ClusterClient(connection, TIMEOUT)) {
                feed = client;
                subscriber = new LevelSubscriber(connection, audit);
                audit.follow(subscriber.view());
                subscriber.join(TIMEOUT);
                feed.send(writer.buffer(), writer.clock(NOON_NS, true));
                loadUntil(() -> ticks > 100 && keepUp(lost, stale, survivor));

                cluster.kill(stale);
                fillASegment(channels);
                loadUntil(() -> recordingFiles(survivor).size() == 2);
                List<String> untrimmed = recordingFiles(survivor);
                File leaderDirectory = cluster.journal(lost).resolve("cluster").toFile();
                for (int i = 0; i < 2; i++) {
                    takeSnapshot(
                            survivor,
                            () -> assertThat(ClusterTool.snapshot(
                                            leaderDirectory,
                                            new PrintStream(OutputStream.nullOutputStream(), false, UTF_8)))
                                    .isTrue());
                }
                takeSnapshot(
                        survivor,
                        () -> Outcome.of(
                                        "ctl",
                                        "snapshot",
                                        "--profile",
                                        cluster.profileFile(),
                                        "--key",
                                        scratch.resolve("operator.key"),
                                        "--wait",
                                        60)
                                .lines());
                // The log's second segment, and two snapshots of two recordings each.
                loadUntil(() -> recordingFiles(lost).size() == 5
                        && recordingFiles(survivor).size() == 5);
                assertThat(recordingFiles(survivor))
                        .doesNotContain(untrimmed.get(0))
                        .contains(untrimmed.get(1));

                // The survivor has no majority until the stale node has rejoined.
                cluster.kill(lost);
                IoUtil.delete(cluster.journal(lost).toFile(), false);
                cluster.start(stale);
                loadUntil(() -> keepUp(stale, survivor));
                cluster.start(lost);
                loadUntil(() -> keepUp(lost, stale, survivor));

                // Only nodes that have rejoined are left to lead, and to give the survivor what it misses.
                cluster.kill(survivor);
                long published = Math.max(
                        cluster.read(lost, CounterDescriptor.OUTPUTS), cluster.read(stale, CounterDescriptor.OUTPUTS));
                loadUntil(() -> keepUp(lost, stale) && subscriber.view().sequence() > published + 100);
                cluster.start(survivor);
                loadUntil(() -> keepUp(lost, stale, survivor));

                // Such a node also restarts.
                int restarted = cluster.leader().orElse(lost);
                cluster.kill(restarted);
                cluster.start(restarted);
                loadUntil(() -> keepUp(lost, stale, survivor));
                feed.flush();
                cluster.awaitAgreement();
                until(
                        () -> subscriber.view().sequence() == cluster.read(survivor, CounterDescriptor.OUTPUTS),
                        () -> {});
            }
        }
        // Each tick moves the level. A long time without a leader adds one that is flagged.
        DeliveryAudit.Result delivery = audit.compareWith(cluster.journal(survivor));
        assertThat(delivery).isEqualTo(new DeliveryAudit.Result(delivery.received(), 0, 0));
        assertThat(delivery.received()).isGreaterThanOrEqualTo(ticks);
        assertThat(Outcome.of("dump", cluster.journal(survivor), "--kind", "trade")
                        .lines())
                .hasSize((int) ticks);
        List<ByteBuffer> all = outputs(cluster.journal(survivor));
        for (int node : List.of(lost, stale)) {
            List<ByteBuffer> own = outputs(cluster.journal(node));
            assertThat(own.size()).isBetween(100, all.size() - 100);
            assertThat(own).isEqualTo(all.subList(all.size() - own.size(), all.size()));
            assertThat(String.join(
                            "", Outcome.of("replay", cluster.journal(node)).lines()))
                    .contains("after the snapshot", "byte for byte");
        }
        assertThat(setAside(lost)).isEmpty();
        assertThat(setAside(survivor)).isEmpty();
        assertThat(setAside(stale)).singleElement().satisfies(aside -> {
            assertThat(cluster.log(stale)).contains(aside.toString());
            assertThat(all).startsWith(outputs(aside).toArray(ByteBuffer[]::new));
            assertThat(Replay.of(aside).engine().inputCount()).isPositive();
        });
    }

    private void writeFolderAndKeys() {
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = 'ONE'\ntype = 'equity'\ninterval = 'tick'\nbase_date = 2025-06-02\nbase_level = 100\n");
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1000\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
        for (String role : List.of("node", "feed", "operator")) {
            Outcome.of(
                            "key",
                            role,
                            "--role",
                            role,
                            "--file",
                            scratch.resolve("keys"),
                            "--out",
                            scratch.resolve(role + ".key"))
                    .lines();
        }
    }

    /** Makes the log longer than a segment, with folders, which a loaded engine ignores. */
    private void fillASegment(ChannelConfig channels) {
        MessageFrames filler = new MessageFrames();
        filler.addRaw(new UnsafeBuffer(new byte[1 << 20]), 0, 1 << 20);
        try (DriverConnection asNode = DriverConnection.connect(
                        channels.withAccess(channels.access().forClient(KeyRole.NODE, null, null)), TIMEOUT);
                ClusterClient client = new ClusterClient(asNode, TIMEOUT)) {
            client.connect();
            for (int mib = 0; mib < SEGMENT_MIB; mib++) {
                client.sendAndAwait(EnvelopeKind.FOLDER, filler);
                subscriber.poll();
            }
        }
    }

    private void takeSnapshot(int node, Runnable request) {
        long before = newestSnapshot(node);
        CompletableFuture<Void> requested = CompletableFuture.runAsync(request, task -> new Thread(task).start());
        loadUntil(requested::isDone);
        requested.join();
        loadUntil(() -> newestSnapshot(node) > before);
    }

    private long newestSnapshot(int node) {
        try (RecordingLog index =
                new RecordingLog(cluster.journal(node).resolve("cluster").toFile(), false)) {
            return StoredSnapshot.kept(index).stream()
                    .mapToLong(StoredSnapshot::position)
                    .max()
                    .orElse(0);
        }
    }

    /** Tells whether these nodes are healthy, with a leader among them. */
    private boolean keepUp(int... nodes) {
        return cluster.leader().isPresent()
                && Arrays.stream(nodes)
                        .allMatch(node -> cluster.read(node, CounterDescriptor.INPUTS) >= Math.max(1, ticks - 50)
                                && cluster.read(node, CounterDescriptor.NODE_CONDITION) == NodeCondition.OK.code());
    }

    private void loadUntil(BooleanSupplier done) {
        until(done, () -> {
            feed.send(
                    writer.buffer(), writer.trade(NOON_NS + ticks, Symbols.key("A"), (101 + ticks % 50) * 100_000_000));
            ticks++;
        });
    }

    private void until(BooleanSupplier done, Runnable step) {
        long deadlineNs = System.nanoTime() + TIMEOUT.toNanos();
        for (int turn = 0; turn % 10 != 0 || !done.getAsBoolean(); turn++) {
            assertThat(System.nanoTime()).as(this::logs).isLessThan(deadlineNs);
            step.run();
            subscriber.poll();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
    }

    private List<String> recordingFiles(int node) {
        return names(cluster.journal(node).resolve("cluster/archive"))
                .filter(name -> name.endsWith(".rec"))
                .toList();
    }

    private List<Path> setAside(int node) {
        return names(cluster.journal(node))
                .filter(name -> name.startsWith("before-rejoin-"))
                .map(cluster.journal(node)::resolve)
                .toList();
    }

    private static Stream<String> names(Path directory) {
        return Arrays.stream(directory.toFile().list()).sorted();
    }

    private static List<ByteBuffer> outputs(Path journal) {
        List<ByteBuffer> outputs = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(journal)) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT) {
                    outputs.add(ByteBuffer.wrap(reader.bytes()));
                }
            }
        }
        return outputs;
    }

    private String logs() {
        return IntStream.range(0, 3).mapToObj(cluster::log).collect(Collectors.joining("\n---\n"));
    }
}
