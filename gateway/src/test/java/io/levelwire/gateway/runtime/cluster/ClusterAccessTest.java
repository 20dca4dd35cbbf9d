package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aeron.cluster.client.AeronCluster;
import io.aeron.security.AuthenticationException;
import io.aeron.security.CredentialsSupplier;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.EnvelopeEncoder;
import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.access.AccessRefusal;
import io.levelwire.gateway.access.AccessSettings;
import io.levelwire.gateway.access.KeyFile;
import io.levelwire.gateway.access.KeyRole;
import io.levelwire.gateway.access.SessionCredentials;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.client.OperatorClient;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes with a key file, in this JVM and on loopback. */
@SlowTest
class ClusterAccessTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    @TempDir
    Path scratch;

    private final Map<Integer, ClusterNode> nodes = new TreeMap<>();
    private final Deque<AutoCloseable> clientResources = new ArrayDeque<>();
    private Profile profile;
    private DriverConnection connection;

    @AfterEach
    void stop() {
        CloseHelper.closeAll(clientResources);
        clientResources.clear();
        CloseHelper.closeAll(nodes.values());
        nodes.clear();
    }

    @Test
    void aWrongKeyAReplayAndAFeedsKeyAreRefusedAndCountedAlsoByANewLeader() throws IOException {
        Path alice = key("alice", "operator", "keys");
        Path feed = key("prices", "feed", "keys");
        Path wrong = key("alice", "operator", "other");
        key("nodes", "node", "keys");
        startAll();
        command("alice's hold", alice);
        assertThatThrownBy(() -> command("wrong hold", wrong)).hasMessageContaining("not one of the cluster's");
        assertThatThrownBy(() -> command("keyless hold", null)).hasMessageContaining("only those who have a key");
        assertThat(command("feed's hold", feed).text()).contains("only an operator's key");
        Stream.of(AccessRefusal.WRONG_KEY, AccessRefusal.NO_KEY, AccessRefusal.NOT_PERMITTED)
                .forEach(reason -> assertThat(refusals(reason)).isEqualTo(1));

        try (DriverConnection own = connect(alice);
                ClusterClient client = new ClusterClient(own, TIMEOUT)) {
            // The signature covers every part, so the engine gets to see this.
            OperatorCommand large = hold("large").with(List.of(new byte[30_000]));
            assertThat(OperatorClient.Answer.of(client.command(large), 0).request())
                    .isEqualTo(large.request());
        }
        try (DriverConnection own = connect(feed);
                ClusterClient client = new ClusterClient(own, TIMEOUT)) {
            MessageCopy asTick = MessageCopy.of(hold("as a tick"));
            client.connect();
            client.send(asTick.buffer(), asTick.length());
            client.flush();
            assertThat(client.refusals()).isEqualTo(1);
        }

        // A session is recorded, with its answer to the challenge and its command.
        SessionCredentials credentials =
                new SessionCredentials(KeyFile.read(alice).keys().get(0), 7);
        List<byte[]> responses = new ArrayList<>();
        DirectBuffer recorded = envelope(credentials, 7, 1, "recorded hold");
        AeronCluster first = connect(credentials, challenge -> {
            responses.add(credentials.onChallenge(challenge));
            return responses.get(0);
        });
        until(() -> first.offer(recorded, 0, recorded.capacity()) > 0);
        // Whoever can write into the session still cannot sign for it.
        DirectBuffer forged = envelope(new SessionCredentials(credentials.key(), 7), 7, 2, "forged hold");
        until(() -> first.offer(forged, 0, forged.capacity()) > 0);
        until(() -> refusals(AccessRefusal.WRONG_KEY) == 2);
        first.close();

        nodes.remove(leader().orElseThrow()).close();
        until(() -> leader().isPresent());
        assertThatThrownBy(() -> connect(credentials, challenge -> responses.get(0)))
                .isInstanceOf(AuthenticationException.class);
        assertThat(refusals(AccessRefusal.REPLAYED)).isEqualTo(1);
        SessionCredentials feeds =
                new SessionCredentials(KeyFile.read(feed).keys().get(0), 8);
        AeronCluster second = connect(feeds, feeds::onChallenge);
        until(() -> second.offer(recorded, 0, recorded.capacity()) > 0);
        until(() -> refusals(AccessRefusal.REPLAYED) == 2);

        Path journal = scratch.resolve("node-" + leader().orElseThrow());
        stop();
        assertThat(Replay.of(journal).summary()).endsWith("byte for byte.");
        assertThat(Outcome.of("dump", journal).lines())
                .anyMatch(line -> line.contains("recorded hold") && line.contains("sender=alice"))
                .noneMatch(line -> Stream.of("wrong hold", "keyless hold", "feed's hold", "forged hold")
                        .anyMatch(line::contains))
                .filteredOn(line -> line.contains("recorded hold"))
                .hasSize(1);
    }

    private DriverConnection connect(Path key) {
        ChannelConfig channels =
                connection.channels().withAccess(AccessSettings.NONE.forClient(KeyRole.OPERATOR, key, null));
        return DriverConnection.connect(channels, TIMEOUT);
    }

    private OperatorClient.Answer command(String reason, Path key) {
        try (DriverConnection own = connect(key);
                ClusterClient client = new ClusterClient(own, TIMEOUT)) {
            return OperatorClient.Answer.of(client.command(hold(reason)), 0);
        }
    }

    private static OperatorCommand hold(String reason) {
        return new OperatorCommand(
                1, CommandKind.HOLD, "somebody-else", reason, "ONE", null, 0, false, false, List.of());
    }

    private static DirectBuffer envelope(SessionCredentials credentials, long sender, long sequence, String reason) {
        MessageCopy command = MessageCopy.of(hold(reason));
        MessageFrames frames = new MessageFrames();
        frames.add(command.buffer(), 0, command.length());
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        int length = new EnvelopeEncoder()
                .wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder())
                .sender(sender)
                .sequence(sequence)
                .acknowledged(0)
                .kind(EnvelopeKind.COMMAND)
                .putContents(frames.buffer(), 0, frames.length())
                .limit();
        return new UnsafeBuffer(
                credentials.sign(EnvelopeKind.COMMAND, Arrays.copyOf(buffer.byteArray(), length), frames.length()));
    }

    private AeronCluster connect(SessionCredentials credentials, UnaryOperator<byte[]> respond) {
        AeronCluster cluster = AeronCluster.connect(new AeronCluster.Context()
                .aeron(connection.aeron())
                .messageTimeoutNs(TIMEOUT.toNanos())
                .ingressChannel("aeron:udp?term-length=1m|interface=127.0.0.1")
                .ingressEndpoints(leader().map(node ->
                                node + "=" + profile.channels().nodes().endpoint(node, ClusterMembers.Port.INGRESS))
                        .orElseThrow())
                .egressChannel("aeron:udp?term-length=256k|endpoint=127.0.0.1:0")
                .credentialsSupplier(new CredentialsSupplier() {
                    @Override
                    public byte[] encodedCredentials() {
                        return credentials.encodedCredentials();
                    }

                    @Override
                    public byte[] onChallenge(byte[] challenge) {
                        return respond.apply(challenge);
                    }
                }));
        clientResources.push(cluster);
        return cluster;
    }

    private Path key(String name, String role, String file) {
        Path own = scratch.resolve(file + "-" + name);
        Outcome.of("key", name, "--role", role, "--file", scratch.resolve(file), "--out", own)
                .lines();
        return own;
    }

    private void startAll() {
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = \"ONE\"\ntype = \"equity\"\nbase_date = 2025-06-02\nbase_level = 100\n");
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
        Places.write(scratch.resolve("profile.toml"), "term_mib = 1\nkey_file = \"keys\"\n" + LocalCluster.settings(3));
        profile = Profile.read(scratch.resolve("profile.toml").toString(), new ProblemReport(line -> {}));
        for (int node = 0; node < 3; node++) {
            Startup startup = new Startup(
                    scratch,
                    scratch.resolve("node-" + node),
                    TimeLimits.of(TimeSource.FEED),
                    new ProblemReport(line -> {}),
                    line -> {});
            nodes.put(
                    node,
                    ClusterNode.start(node, startup, profile.with(false, nodeChannels(node)), TimeLimits.wallClock()));
        }
        ChannelConfig channels = profile.channels().withPrivateDriver();
        clientResources.push(EmbeddedDriver.launch(channels.directory(), profile.driver()));
        connection = DriverConnection.connect(channels, TIMEOUT);
        clientResources.push(connection);
        until(() -> leader().isPresent());
    }

    private ChannelConfig nodeChannels(int node) {
        return profile.channels().withDirectory(scratch.resolve("aeron-" + node));
    }

    private Optional<Integer> leader() {
        return nodes.keySet().stream()
                .filter(node -> nodes.get(node).counters().isPublishing())
                .findFirst();
    }

    private long refusals(AccessRefusal reason) {
        int leader = leader().orElseThrow();
        return CounterValues.read(nodeChannels(leader).ofNode(leader))
                .get(Partition.WHOLE)
                .values()
                .get(reason.counterLabel());
    }

    private void until(BooleanSupplier done) {
        await().atMost(TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(5))
                .until(() -> {
                    nodes.values().forEach(ClusterNode::check);
                    return done.getAsBoolean();
                });
    }
}
