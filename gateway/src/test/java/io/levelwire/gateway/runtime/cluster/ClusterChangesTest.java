package io.levelwire.gateway.runtime.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.engine.control.CommandPieces;
import io.levelwire.engine.control.Correction;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.dissemination.RestatedClose;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.Partition;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.OperatedFolder;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.EngineFailureException;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.tool.restate.CorrectionFile;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.SystemEpochNanoClock;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes with keys in this JVM, which are changed through {@code ctl} and must end with the closes of {@code calc}. */
@SlowTest
class ClusterChangesTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(90);

    @TempDir
    Path scratch;

    private final Map<Integer, ClusterNode> nodes = new TreeMap<>();
    private Profile profile;
    private OperatedFolder folder;

    @BeforeEach
    void startAll() throws IOException {
        for (String role : List.of("operator", "feed", "node")) {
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
        Places.write(scratch.resolve("profile.toml"), "term_mib = 1\nkey_file = 'keys'\n" + LocalCluster.settings(3));
        profile = Profile.read(scratch.resolve("profile.toml").toString(), new ProblemReport(line -> {}));
        folder = new OperatedFolder(
                scratch, command -> client(command.get(0).equals("ctl") ? "operator" : "feed", TIMEOUT, command));
        IntStream.range(0, 3).forEach(this::start);
        awaitAgreement();
        folder.feedDay();
    }

    @AfterEach
    void stop() {
        CloseHelper.closeAll(nodes.values());
        nodes.clear();
    }

    @Test
    void launchesAmendmentsAndCorrectionsOutliveTheirLeaderAndASkippedInput() {
        folder.feedTrades();
        folder.addLaunches();
        // So many series that the load goes in pieces.
        IntStream.range(0, 100)
                .forEach(i ->
                        folder.append("indices.toml", OperatedFolder.index("SERIES" + i, "equity", "basket = 'NEW'")));
        folder.replace("indices.toml", "return = 'gross'\ncurrency", "return = 'gross'\nname = 'Gross'\ncurrency");
        assertThat(client("feed", TIMEOUT, List.of("ctl", "load", folder.directory(), "--reason", "test"))
                        .refusal())
                .contains("only an operator's key");
        assertThat(folder.load().lines().get(0)).contains("indices: 108");
        folder.replace(
                "indices.toml",
                "name = 'Gross'",
                "name = { before = 'Gross', 2025-06-06 = 'Total' }\nclose = { 2025-06-06 = 16:00:00 }");
        assertThat(folder.load().lines().get(0)).contains("changes of definition");

        int first = awaitAgreement();
        nodes.remove(first).close();
        int second = awaitAgreement();
        folder.feedCloses();
        awaitAgreement();
        folder.replace("compositions.csv", "2025-06-04,NEW,B,500", "2025-06-04,NEW,D,500");
        folder.correct(
                journal(second), "SERIES0", "--compositions", folder.directory().resolve("compositions.csv"));
        start(first);
        awaitAgreement();

        Path correction =
                folder.restate(journal(first), "RUN", "--closes", folder.mend("closes.csv", "2025-06-03,A,", "90"));
        skip(withoutStates(correction));
        folder.ctl("correct", folder.restate(journal(first), "RUN", "--closes", scratch.resolve("right-closes.csv")))
                .lines();
        folder.feedDay();
        awaitAgreement();
        stop();

        for (int node = 0; node < 3; node++) {
            folder.assertAsCalc(journal(node), "2025-06-05");
            assertThat(Replay.of(journal(node)).summary()).endsWith("byte for byte.");
        }
        assertThat(commands(journal(first)))
                .allMatch(command ->
                        command.kind() == CommandKind.SKIP || command.sender().equals("operator"))
                .anyMatch(CommandPieces::isCommit);
    }

    /** Sends a correction on which every node fails, skips it on each, and starts them again. */
    private void skip(Path correction) {
        await().atMost(TIMEOUT).pollInSameThread().until(() -> {
            client("operator", Duration.ofSeconds(2), List.of("ctl", "correct", correction, "--reason", "test"));
            return nodes.values().stream().anyMatch(node -> node.failure() != null);
        });
        await().atMost(TIMEOUT).until(() -> nodes.values().stream().allMatch(node -> node.failure() != null));
        stop();
        for (int node = 0; node < 3; node++) {
            Path journal = journal(node);
            long input = failingInput(journal);
            Outcome.of("ctl", "skip", input, "--journal", journal, "--reason", "test")
                    .lines();
        }
        IntStream.range(0, 3).forEach(this::start);
        awaitAgreement();
    }

    private static long failingInput(Path journal) {
        try (Replay replay = Replay.openEarliest(journal)) {
            assertThatThrownBy(() -> {
                        while (replay.next()) {
                            replay.apply();
                        }
                    })
                    .isInstanceOf(EngineFailureException.class);
            return replay.engine().inputCount();
        }
    }

    /** No sound input breaks the engine. This one passes every check, and leaves nothing for its indices to go on from. */
    private Path withoutStates(Path file) {
        byte[] bytes = CorrectionFile.read(file).get(0);
        Correction sound = Correction.decode(new InputMessage(new UnsafeBuffer(bytes), 0, bytes.length));
        StateReader in = new StateReader(sound.changes());
        StateWriter out = new StateWriter().integer(in.integer());
        List<Long> keys = in.list(() -> {
            long key = in.integer();
            in.bytes();
            in.list(() -> RestatedClose.restore(in));
            return key;
        });
        out.each(keys, key -> out.integer(key).bytes(new byte[0]).integer(0))
                .integer(0)
                .integer(0);
        Path broken = scratch.resolve("broken");
        CorrectionFile.write(
                broken,
                List.of(MessageCopy.of(new Correction(sound.basis(), List.of(), out.toBytes()))
                        .bytes()));
        return broken;
    }

    private static List<OperatorCommand> commands(Path journal) {
        List<OperatorCommand> commands = new ArrayList<>();
        try (JournalCursor entries = JournalCursor.open(journal, mark -> false)) {
            while (entries.next()) {
                Stream.ofNullable(JournalCursor.command(entries)).forEach(commands::add);
            }
        }
        return commands;
    }

    private Outcome client(String key, Duration wait, List<Object> command) {
        return Outcome.of(Stream.concat(
                        command.stream(),
                        Stream.of(
                                "--profile",
                                scratch.resolve("profile.toml"),
                                "--key",
                                scratch.resolve(key + ".key"),
                                "--wait",
                                wait.toSeconds()))
                .toArray());
    }

    private void start(int node) {
        nodes.put(
                node,
                ClusterNode.start(
                        node,
                        new Startup(
                                folder.directory(),
                                journal(node),
                                TimeLimits.of(TimeSource.FEED),
                                new ProblemReport(line -> {}),
                                line -> {}),
                        profile.with(false, channels(node)),
                        new SystemEpochNanoClock()));
    }

    /** Waits until one node leads and all have had the same inputs, and returns the leader. */
    private int awaitAgreement() {
        return await().atMost(TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(20))
                .until(
                        () -> {
                            nodes.values().forEach(ClusterNode::check);
                            boolean agree = nodes.keySet().stream()
                                            .map(node -> counter(node, CounterDescriptor.OUTPUTS))
                                            .distinct()
                                            .count()
                                    == 1;
                            return nodes.keySet().stream()
                                    .filter(node -> agree
                                            && counter(node, CounterDescriptor.PUBLISHING) == 1
                                            && counter(node, CounterDescriptor.OUTPUTS) > 0)
                                    .findFirst();
                        },
                        Optional::isPresent)
                .orElseThrow();
    }

    private long counter(int node, CounterDescriptor descriptor) {
        return CounterValues.read(channels(node).ofNode(node))
                .get(Partition.WHOLE)
                .get(descriptor);
    }

    private ChannelConfig channels(int node) {
        return profile.channels().withDirectory(scratch.resolve("aeron-" + node));
    }

    private Path journal(int node) {
        return scratch.resolve("node-" + node);
    }
}
