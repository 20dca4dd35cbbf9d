package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.Subscription;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Profile;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator's close and commands, against an appliance, its driver and its console in processes of their own. */
@SlowTest
class OperatorProcessesTest {
    @TempDir
    Path scratch;

    private ApplianceFixture fixture;
    private Child appliance;

    @AfterEach
    void stop() {
        if (appliance != null) {
            assertThat(appliance.stop().code()).as(appliance.err()).isZero();
            assertThat(fixture.replay()).endsWith("byte for byte.");
        }
    }

    @Test
    void aMistypedConstituentIsNamedByTheLoadTheAlarmTheStatusAndTheConsole() throws IOException {
        start("", "", "--console", 0);
        Path more = Files.createDirectory(scratch.resolve("more"));
        Places.write(more.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-03,ONE,AA,500\n");
        Places.write(more.resolve("closes.csv"), "date,symbol,price\n2025-06-03,A,102\n");
        assertThat(ctl("load", more, "--reason", "a review").err())
                .contains("warning: there has never been a closing price of AA");

        moveClock("2025-06-03T17:01:00Z");
        String awaited = "the close of 2025-06-03 of ONE awaits AA (never priced)";
        appliance.awaitErr(awaited).awaitErr("alarm close-awaits-prices");
        assertThat(ctl("status").lines()).contains(awaited);
        awaitConsole("\"awaited\":[\"" + awaited);

        Places.edit(more.resolve("compositions.csv"), "AA", "A");
        assertThat(ctl("load", more, "--reason", "a typo").err()).doesNotContain("warning");
        awaitConsole("\"awaited\":[]");
        assertThat(fixture.command("ctl", "status").lines()).contains("indices: 1 close");
    }

    @Test
    void theCutOffSaysWhatWasCarriedAndAKeyClosesOnTheLastPrices() throws IOException {
        start("", """
            [[index]]
            id = "LAST"
            type = "equity"
            basket = "ONE"
            interval = "tick"
            close = "17:00"
            cut_off = "30min"
            missing_close = "last-price"
            base_date = 2025-06-02
            base_level = 100
            """);
        moveClock("2025-06-03T17:30:00Z");

        appliance
                .awaitErr(
                        "ONE: the close of 2025-06-03 is flagged carried: 100.00% of its value is carried from an earlier day (A)")
                .awaitErr(
                        "LAST: the close of 2025-06-03 is flagged carried: 100.00% of its value is at the day's last prices (A)");
        try (DriverConnection connection = fixture.connect()) {
            LevelSubscriber subscriber = new LevelSubscriber(connection, (index, trigger) -> {});
            subscriber.join(ApplianceFixture.TIMEOUT);
            assertThat(subscriber.view().indices())
                    .extracting(index -> index.id() + " " + index.level() + " " + index.status())
                    .containsExactlyInAnyOrder("ONE 100.00 CLOSE", "LAST 101.00 CLOSE");
        }
    }

    @Test
    void anImplausibleOverrideNeedsForceWhereTheAppliancesProfileSaysSo() throws IOException {
        assertThat(Profile.read("colocated", new ProblemReport(line -> {})).overrideNeedsForce())
                .isTrue();
        start("override_needs_force = true", "");

        try (Child withoutProfile =
                new Child(scratch, "ctl", "override", "A", 0, "--reason", "a slip", "--aeron-dir", fixture.aeron())) {
            assertThat(withoutProfile.finish().refusal())
                    .contains("0 is implausible for A", "--force", "ONE: 101.00 to 0.00 (-100.00%)");
        }
        Outcome plausible = fixture.command("ctl", "override", "A", 102, "--reason", "a better price");
        assertThat(plausible.lines()).contains("ONE: 101.00 to 102.00 (+0.99%)");
        assertThat(plausible.err()).doesNotContain("warning");

        Outcome forced = ctl("override", "A", 10200, "--force", "--reason", "a reverse split");
        assertThat(forced.lines()).contains("ONE: 102.00 to 10200.00 (+9900.00%)");
        assertThat(forced.err()).contains("warning: 10200 is implausible for A");
    }

    @Test
    void anOperatorsNameAndReasonReachTheLogTheConsoleAndTheJournalAndNoSubscriber() throws IOException {
        start("", "", "--console", 0);
        StringBuilder received = new StringBuilder();
        try (DriverConnection connection = fixture.connect()) {
            Subscription levels = connection.subscribeToOutputs(Streams.LEVELS);
            await().atMost(ApplianceFixture.TIMEOUT).until(levels::isConnected);
            for (String command : List.of("hold ONE", "hold ONE", "override A 0", "release ONE", "retire ONE")) {
                Outcome outcome = fixture.command(Stream.concat(
                                Stream.of(("ctl " + command + " --as annabel --reason").split(" ", -1)),
                                Stream.of("a rumour"))
                        .toArray());
                assertThat(outcome.code()).as(outcome.err()).isIn(0, 2);
            }
            await().atMost(ApplianceFixture.TIMEOUT).until(() -> {
                levels.poll(
                        (buffer, offset, length, header) -> {
                            byte[] bytes = new byte[length];
                            buffer.getBytes(offset, bytes);
                            received.append(new String(bytes, ISO_8859_1));
                        },
                        100);
                return received.indexOf("ONE ends") >= 0;
            });
        }
        assertThat(received)
                .contains("by an operator", "held already", "warning: 0 is implausible")
                .doesNotContain("annabel", "a rumour");

        String command = "Command from annabel: hold ONE, because: a rumour";
        appliance.awaitErr(command);
        awaitConsole(command);
        assertThat(Outcome.of("dump", fixture.journal()).out()).contains("annabel", "a rumour");
    }

    @Test
    void aUserWhoMayNotWriteTheDriversFilesIsToldSo() throws IOException {
        start("", "");
        Path file = fixture.aeron().resolve("cnc.dat");
        for (Path denied : List.of(file, fixture.aeron())) {
            Set<PosixFilePermission> usual = Files.getPosixFilePermissions(denied);
            Files.setPosixFilePermissions(denied, PosixFilePermissions.fromString("r--------"));
            // Root may write anything until it gives up the capabilities for that.
            List<String> launcher = Files.isWritable(file)
                    ? List.of("setpriv", "--bounding-set=-dac_override,-dac_read_search", "--inh-caps=-all")
                    : List.of();
            try (Child ctl =
                    Child.under(launcher, scratch, "ctl", "status", "--wait", 600, "--aeron-dir", fixture.aeron())) {
                Outcome outcome = ctl.finish();
                assertThat(outcome.code()).isNotZero();
                assertThat(outcome.err())
                        .contains("permission denied", "may not read and write " + file, "r--------")
                        .doesNotContain("Exception");
            } finally {
                Files.setPosixFilePermissions(denied, usual);
            }
        }
    }

    /** Starts with the index ONE, which closes at 17:00 and is at 101 at noon. */
    private void start(String profile, String moreIndices, Object... options) throws IOException {
        fixture = ApplianceFixture.in(scratch, profile);
        Path indices = scratch.resolve("indices.toml");
        Places.write(indices, Places.read(indices) + "close = \"17:00\"\ncut_off = \"30min\"\n" + moreIndices);
        appliance = fixture.child(Stream.concat(
                        Stream.of("run", scratch, "--journal", fixture.journal(), "--clock", "feed", "--seconds", 200),
                        Stream.of(options))
                .toArray());
        appliance.awaitErr("Ready");
        fixture.trade(101);
    }

    private Outcome ctl(Object... command) throws IOException {
        try (Child ctl = fixture.child(
                Stream.concat(Stream.of("ctl"), Stream.of(command)).toArray())) {
            Outcome outcome = ctl.finish();
            assertThat(outcome.code()).as(outcome.err()).isZero();
            return outcome;
        }
    }

    private void moveClock(String time) {
        fixture.command("feed", fixture.ticks(time + ",UNHELD,1"), "--speed", "max")
                .lines();
    }

    private void awaitConsole(String text) {
        URI state = URI.create(
                appliance.awaitErr("Console: ").err().replaceAll("(?s).*Console: (\\S+).*", "$1") + "api/state");
        HttpClient http = HttpClient.newHttpClient();
        await().atMost(ApplianceFixture.TIMEOUT)
                .untilAsserted(() -> assertThat(http.send(
                                        HttpRequest.newBuilder(state)
                                                .timeout(ApplianceFixture.TIMEOUT)
                                                .build(),
                                        HttpResponse.BodyHandlers.ofString())
                                .body())
                        .contains(text));
    }
}
