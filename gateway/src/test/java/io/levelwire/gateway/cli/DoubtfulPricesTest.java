package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.FeedPublisher;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.runtime.standalone.Appliance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What subscribers are told after an outage, and of late and old ticks, by an appliance in a process of its own. */
@SlowTest
class DoubtfulPricesTest {
    private static final String NOON = "2025-06-03T12:00:00Z";

    @TempDir
    Path scratch;

    private ApplianceFixture fixture;

    /** Runs an appliance whose clock is at noon on a trading day, since `run` takes the machine's. */
    public static final class NoonAppliance {
        private NoonAppliance() {}

        public static void main(String[] arguments) {
            ApplianceFixture fixture = new ApplianceFixture(Path.of(arguments[0]));
            long offsetNs = ApplianceFixture.NOON_NS - System.nanoTime();
            Startup startup = new Startup(
                    fixture.scratch(),
                    fixture.journal(),
                    TimeLimits.of(TimeSource.valueOf(arguments[1])),
                    new ProblemReport(System.err::println),
                    System.err::println);
            Appliance.start(startup, fixture.profile(), () -> offsetNs + System.nanoTime());
            System.err.println("Ready");
        }
    }

    @BeforeEach
    void addASecondConstituent() {
        fixture = ApplianceFixture.in(scratch, "");
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n2025-06-02,ONE,A,1\n2025-06-02,ONE,B,1\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,50\n2025-06-02,B,50\n");
    }

    @ParameterizedTest
    @EnumSource(names = {"FEED", "WALL"})
    void afterAKillALevelIsIndicativeUntilItsPricesAreRenewedOrItsSourceGoesOn(TimeSource time) throws IOException {
        try (Child run = run(time)) {
            feed(1, NOON + ",A,51", NOON + ",B,52");
            assertThat(level()).isEqualTo("103.00 LIVE");
        }
        try (Child run = run(time)) {
            assertThat(level()).isEqualTo("103.00 INDICATIVE outage");
            feed(3, NOON + ",A,53");
            assertThat(level()).isEqualTo("105.00 LIVE");
            feed(0, NOON + ",A,54");
        }
        try (Child run = run(time)) {
            feed(4, NOON + ",A,55");
            assertThat(level()).isEqualTo("107.00 INDICATIVE outage");
            feed(0, NOON + ",B,53");
            assertThat(level()).isEqualTo("108.00 LIVE");
        }
        assertThat(fixture.replay()).contains("byte for byte.");
    }

    @Test
    void aTickThatWasGivenUpStillApplies() throws IOException {
        try (Child run = run(TimeSource.FEED);
                FeedPublisher line = FeedPublisher.connect(fixture.aeron(), ApplianceFixture.TIMEOUT)) {
            feed(1, NOON + ",A,51", NOON + ",B,52");
            feed(4, NOON + ",A,53", "2025-06-03T12:00:05Z,A,54");
            assertThat(level()).isEqualTo("106.00 INDICATIVE gap");

            TickWriter writer = new TickWriter(1, 3);
            line.send(writer.buffer(), writer.trade(ApplianceFixture.NOON_NS, Symbols.key("B"), 6_000_000_000L));
            line.flush();

            assertThat(level()).isEqualTo("114.00 LIVE");
            assertThat(fixture.command("ctl", "status").lines()).contains("source 1: at 5, 0 duplicates, 1 late");
        }
    }

    @Test
    void inWallTimeATickFromThreeDaysAgoIsStaleAndRaisesAnAlarm() throws IOException {
        try (Child run = run(TimeSource.WALL)) {
            feed(0, "2025-05-31T12:00:00Z,A,51", NOON + ",B,52");

            assertThat(level()).isEqualTo("103.00 INDICATIVE stale");
            assertThat(Outcome.of("dump", fixture.journal(), "--kind", "alarm").lines())
                    .anyMatch(line -> line.contains("old-ticks"));
        }
    }

    private Child run(TimeSource time) throws IOException {
        return new Child(System.getProperty("java.class.path"), NoonAppliance.class.getName(), scratch, scratch, time)
                .awaitErr("Ready");
    }

    /** Feeds ticks of source 1 from a number, or for 0 unnumbered. */
    private void feed(long first, String... rows) {
        Stream<Object> numbers = first == 0 ? Stream.of() : Stream.of("--source", 1, "--first-sequence", first);
        fixture.command(Stream.concat(Stream.of("feed", fixture.ticks(rows), "--speed", "max"), numbers)
                        .toArray())
                .lines();
    }

    /** Returns the level as a subscriber that joins now gets it. */
    private String level() {
        try (DriverConnection connection = fixture.connect()) {
            LevelSubscriber subscriber = new LevelSubscriber(connection, (index, trigger) -> {});
            subscriber.join(ApplianceFixture.TIMEOUT);
            IndexLevel index = subscriber.view().indices().get(0);
            return (index.level() + " " + index.status() + " " + Flags.describe(index.flags())).strip();
        }
    }
}
