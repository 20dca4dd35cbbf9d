package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.ExclusivePublication;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An operator and the feeds, at the command line of an appliance in this JVM. */
@SlowTest
class CtlTest {
    @TempDir
    Path scratch;

    private final List<String> log = new ArrayList<>();
    private ApplianceFixture fixture;
    private Appliance appliance;

    @BeforeEach
    void start() {
        fixture = ApplianceFixture.in(scratch, "");
        appliance = fixture.start(log);
        fixture.trade(101);
    }

    @AfterEach
    void stop() {
        appliance.close();
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }

    @Test
    @SlowTest
    void aLateWatcherSeesTheLevelAndThenAHoldAndItsRelease() throws IOException {
        try (Child watch = fixture.child("watch", "--seconds", 200)) {
            awaitRow(watch, "101.00", "live");

            fixture.command("ctl", "hold", "ONE", "--reason", "a doubt", "--as", "ann")
                    .lines();
            fixture.trade(102);
            awaitRow(watch, "101.00", "held");
            assertThat(status()).contains("held: ONE");

            fixture.command("ctl", "release", "ONE", "--reason", "settled").lines();
            awaitRow(watch, "102.00", "live");
        }
        appliance.check();
        assertThat(log)
                .contains("Command from ann: hold ONE, because: a doubt")
                .anyMatch(line -> line.startsWith("alarm"));
    }

    @Test
    void aSubscriberThatJoinsAgainStartsFromTheCurrentLevel() {
        LevelView view = new LevelView((index, trigger) -> {});
        for (int price : List.of(102, 103)) {
            fixture.trade(price);
            try (DriverConnection connection = fixture.connect()) {
                new LevelSubscriber(connection, view).join(ApplianceFixture.TIMEOUT);
            }
            assertThat(view.indices().get(0).level()).isEqualTo(price + ".00");
        }
    }

    @Test
    void aLoadCanBeTriedFirstAndItsErrorsHaveAPlace() throws IOException {
        Path more = Files.createDirectory(scratch.resolve("more"));
        Places.write(
                more.resolve("indices.toml"),
                Places.read(scratch.resolve("indices.toml"))
                        .replace("ONE", "TWO")
                        .replace("06-02", "06-03"));
        Places.write(more.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-03,TWO,A,many\n");
        assertThat(fixture.command("ctl", "load", more, "--reason", "new").refusal())
                .contains("compositions.csv:2");

        Places.edit(more.resolve("compositions.csv"), "many", "5");
        assertThat(fixture.command("ctl", "load", more, "--dry-run").lines().get(0))
                .startsWith("dry run: ");
        assertThat(fixture.command("ctl", "hold", "TWO", "--dry-run").refusal()).contains("there is no index TWO");

        fixture.command("ctl", "load", more, "--reason", "new").lines();
        fixture.command("ctl", "hold", "TWO", "--dry-run").lines();

        Places.write(more.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,7\n");
        assertThat(fixture.command("ctl", "load", more, "--reason", "late").refusal())
                .contains("refused", "compositions.csv:2");
    }

    @Test
    void aFeedReadsAPriceBesideATimeAsATradeAndItsZeroAsNoNews() {
        Path ticks = scratch.resolve("vendor.csv");
        Places.write(ticks, "time,ticker,price\n2025-06-03T12:00:01Z,A,104\n2025-06-03T12:00:02Z,A,0\n");

        fixture.command("feed", ticks, "--speed", "max").lines();

        LevelView view = new LevelView((index, trigger) -> {});
        try (DriverConnection connection = fixture.connect()) {
            new LevelSubscriber(connection, view).join(ApplianceFixture.TIMEOUT);
        }
        assertThat(view.indices().get(0).level()).isEqualTo("104.00");
    }

    @Test
    void theNextStartUsesASnapshot() {
        fixture.command("ctl", "snapshot").lines();
        await().atMost(ApplianceFixture.TIMEOUT).pollInSameThread().until(() -> {
            appliance.check();
            return log.stream().anyMatch(line -> line.startsWith("Snapshot: ") || line.contains("snapshot-failed"));
        });
        appliance.close();
        appliance = fixture.start(log);

        assertThat(String.join("\n", log)).contains("after the snapshot at input");
        assertThat(Outcome.of("archive", fixture.journal(), "--to", scratch.resolve("old"))
                        .err())
                .contains("Moved 0 files");
    }

    @Test
    void eachChannelRefusesTheOthersMessages() {
        try (DriverConnection connection = fixture.connect()) {
            new MarketDataPublisher(connection, ApplianceFixture.TIMEOUT)
                    .send(new OperatorCommand(
                            1, CommandKind.HOLD, "ann", "why", "ONE", null, 0, false, false, List.of()));
            TickWriter writer = new TickWriter();
            int length = writer.trade(ApplianceFixture.NOON_NS, Symbols.key("A"), 5);
            ExclusivePublication commands = connection.publishControl(Streams.COMMANDS, length);
            await().until(() -> commands.offer(writer.buffer(), 0, length) > 0);
            await().until(() ->
                    connection.sumCounter(CounterDescriptor.REFUSALS).orElseThrow() == 2);

            LevelSubscriber subscriber = new LevelSubscriber(connection, (index, trigger) -> {});
            subscriber.join(ApplianceFixture.TIMEOUT);
            assertThat(subscriber.view().indices().get(0).level()).isEqualTo("101.00");
        }
        assertThat(status()).contains("indices: 1 live");
    }

    @Test
    void aLoneTickYearsAheadIsRefused() {
        assertThat(fixture.command("feed", fixture.ticks("2031-06-03T12:00:00Z,A,102"))
                        .refusal())
                .contains("the appliance refused");
        assertThat(fixture.command("feed", scratch.resolve("sent.csv"), "--levels-channel", "aeron:ipc?alias=other")
                        .refusal())
                .contains("the appliance refused");
        assertThat(status()).contains("time: 2025-06-03T12:00:00Z");
    }

    @Test
    void aSecondFeedOfOneFileLeavesOutWhatIsJournaled() {
        Path file =
                fixture.ticks("2025-06-03T12:00:01Z,A,102", "2025-06-03T15:00:00Z,A,103", "2025-06-04T12:00:00Z,A,104");

        fixture.command("feed", file, "--source", 1, "--speed", "max").lines();
        fixture.command("feed", file, "--source", 1, "--speed", "max").lines();

        assertThat(status()).contains("source 1: at 3, 0 duplicates", "time: 2025-06-04T12:00:00Z");
    }

    private List<String> status() {
        return fixture.command("ctl", "status").lines();
    }

    private static void awaitRow(Child watch, String level, String status) {
        await().atMost(Duration.ofSeconds(20))
                .untilAsserted(() ->
                        assertThat(watch.out().lines()).anyMatch(row -> row.contains(level) && row.contains(status)));
    }
}
