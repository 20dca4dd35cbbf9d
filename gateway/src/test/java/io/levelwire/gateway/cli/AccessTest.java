package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.access.AccessRefusal;
import io.levelwire.gateway.aeron.AccessWarnings;
import io.levelwire.gateway.aeron.CounterValues;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys and file permissions, on an appliance in this JVM. */
@SlowTest
class AccessTest {
    @TempDir
    Path scratch;

    private final List<String> log = new CopyOnWriteArrayList<>();

    @Test
    void aWrongKeyAReplayAndAFeedsKeyAreRefusedAndCountedAndTheJournalNamesTheKey() throws IOException {
        Path alice = key("alice", "operator", "keys");
        Path feed = key("prices", "feed", "keys");
        Path wrong = key("alice", "operator", "other");
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "key_file = \"keys\"");
        DirectBuffer recorded;
        try (Appliance appliance = fixture.start(log);
                DriverConnection connection = fixture.connect()) {
            long inputs = appliance.counters().inputs();
            assertThat(hold(fixture, wrong).refusal()).contains("not one of the appliance's");
            assertThat(hold(fixture, feed).refusal()).contains("only an operator's key");
            assertThat(Outcome.of("ctl", "status", "--aeron-dir", fixture.aeron())
                            .refusal())
                    .contains("--key");
            assertThat(appliance.counters().inputs()).isEqualTo(inputs);

            Subscription wire = connection.subscribeToControl(Streams.COMMANDS);
            hold(fixture, alice).lines();
            recorded = lastOn(wire);
            fixture.command("ctl", "release", "ONE", "--reason", "done", "--key", alice)
                    .lines();
            offer(connection, recorded);
            await().until(() -> refusals(fixture, AccessRefusal.REPLAYED) == 1);
            assertThat(AccessRefusal.values()).allMatch(reason -> refusals(fixture, reason) == 1);
            appliance.check();
            assertThat(log).contains("access refused: 1 for not_permitted, the latest under the name prices");
        }
        try (Appliance restarted = fixture.start(log);
                DriverConnection connection = fixture.connect()) {
            long inputs = restarted.counters().inputs();
            offer(connection, recorded);
            await().until(() -> refusals(fixture, AccessRefusal.REPLAYED) == 1);
            assertThat(restarted.counters().inputs()).isEqualTo(inputs);
        }
        Files.delete(scratch.resolve("keys"));
        assertThat(fixture.replay()).contains("byte for byte");
        assertThat(String.join("\n", Outcome.of("dump", fixture.journal()).lines()))
                .contains("alice")
                .doesNotContain("somebody-else");
    }

    @Test
    void newFilesAreForTheOwnerAndTheGroupAndAKeyDoesNoHarmWithoutAKeyFile() throws IOException {
        String group =
                Files.readAttributes(scratch, PosixFileAttributes.class).group().getName();
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "file_group = \"" + group + "\"");
        try (Appliance appliance = fixture.start(log)) {
            hold(fixture, key("alice", "operator", "keys")).lines();
            appliance.check();
            Outcome.of("snapshot", fixture.journal()).lines();
            for (Path directory : List.of(fixture.journal(), fixture.aeron())) {
                for (Path path : List.of(
                        directory, directory.resolve(directory.equals(fixture.aeron()) ? "cnc.dat" : "snapshots"))) {
                    assertThat(mode(path)).as("%s", path).matches("rw.rw.---");
                }
            }
        }
        try (Stream<Path> files = Files.walk(fixture.journal())) {
            for (Path path : files.toList()) {
                assertThat(mode(path)).as("%s", path).endsWith("---");
            }
        }
        Files.setPosixFilePermissions(fixture.journal(), PosixFilePermissions.fromString("rwxr-xr-x"));
        fixture.start(log).close();
        assertThat(mode(fixture.journal())).isEqualTo("rwxr-xr-x");
    }

    @Test
    void openAddressesAndReadableKeyFilesAreWarnedOfFromTheProfileAlone() throws IOException {
        String remote = "control_channel = \"aeron:udp?endpoint=192.0.2.1:20123\"\n";
        assertThat(warnings(remote)).singleElement().asString().contains("192.0.2.1:20123 is not on loopback");
        assertThat(warnings("cluster_nodes = [\"127.0.0.1:20200\", \"192.0.2.2:20200\", \"192.0.2.3:20200\"]"))
                .singleElement()
                .asString()
                .contains("192.0.2.2:20200");
        assertThat(warnings("control_channel = \"aeron:udp?endpoint=localhost:20123\""))
                .isEmpty();
        key("alice", "operator", "keys");
        assertThat(warnings(remote + "key_file = \"keys\"")).isEmpty();
        Files.setPosixFilePermissions(scratch.resolve("keys"), PosixFilePermissions.fromString("rw-r--r--"));
        assertThat(warnings("key_file = \"keys\"")).singleElement().asString().contains("chmod 600");
    }

    @Test
    void aBadKeyFileIsRefusedByLineWithoutItsSecret() throws IOException {
        String line =
                Files.readString(key("alice", "operator", "keys"), ISO_8859_1).strip();
        Path keys = scratch.resolve("keys");
        assertThat(Outcome.of("key", "alice", "--file", keys).refusal()).contains("already a key named alice");
        Files.writeString(keys, "# ours\n" + line.replace("operator", "boss"));
        assertThat(Outcome.of("key", "bob", "--file", keys).refusal())
                .contains("keys:2")
                .doesNotContain(line.substring(line.length() - 64));
    }

    private List<String> warnings(String profile) {
        ApplianceFixture.in(scratch, profile);
        return AccessWarnings.of(Profile.read(scratch.resolve("profile.toml").toString(), new ProblemReport(log::add))
                .channels());
    }

    private Path key(String name, String role, String file) {
        Path own = scratch.resolve(file + "-" + name);
        Outcome.of("key", name, "--role", role, "--file", scratch.resolve(file), "--out", own)
                .lines();
        return own;
    }

    private static Outcome hold(ApplianceFixture fixture, Path key) {
        return fixture.command("ctl", "hold", "ONE", "--reason", "test", "--as", "somebody-else", "--key", key);
    }

    /** Returns the latest message on a stream, and closes it. */
    private static DirectBuffer lastOn(Subscription wire) {
        List<byte[]> messages = new ArrayList<>();
        try (wire) {
            await().pollDelay(Duration.ZERO).pollInSameThread().until(() -> {
                wire.poll(
                        (buffer, offset, length, frame) -> {
                            byte[] copy = new byte[length];
                            buffer.getBytes(offset, copy);
                            messages.add(copy);
                        },
                        16);
                return messages.size() == 2;
            });
        }
        return new UnsafeBuffer(messages.get(1));
    }

    private static void offer(DriverConnection connection, DirectBuffer message) {
        ExclusivePublication commands = connection.publishControl(Streams.COMMANDS, message.capacity());
        await().pollDelay(Duration.ZERO).pollInSameThread().until(() -> commands.offer(message) > 0);
    }

    private static long refusals(ApplianceFixture fixture, AccessRefusal reason) {
        return CounterValues.read(fixture.profile().channels())
                .get(Partition.WHOLE)
                .values()
                .get(reason.counterLabel());
    }

    private static String mode(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }
}
