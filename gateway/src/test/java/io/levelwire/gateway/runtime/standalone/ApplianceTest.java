package io.levelwire.gateway.runtime.standalone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.sbe.RefusalDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TimeSource;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.refdata.Listing;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.client.LevelSubscriber;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.ProblemReport;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.testing.Seeds;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An appliance in this JVM, with a real driver and journal. */
@SlowTest
class ApplianceTest implements LevelListener {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final long NOON_NS =
            TimeUnit.SECONDS.toNanos(Instant.parse("2025-06-03T12:00:00Z").getEpochSecond());
    private static final long UNIT = 100_000_000;

    @TempDir
    Path scratch;

    private final TickWriter writer = new TickWriter();
    private final List<String> refusals = new ArrayList<>();
    private final ProblemReport problems = new ProblemReport(line -> {});
    private long gaps;
    private BigDecimal level;
    private Status status;
    private Profile profile;

    @BeforeEach
    void writeFolder() {
        Profile defaults = Profile.read(Profile.DEFAULT, problems);
        profile = defaults.with(
                false,
                new ChannelConfig(scratch.resolve("aeron"), "aeron:ipc", "aeron:ipc?term-length=64k", "aeron:ipc"));
        Places.write(
                scratch.resolve("indices.toml"),
                "[[index]]\nid = \"ONE\"\ntype = \"equity\"\ninterval = \"tick\"\nbase_date = 2025-06-02\nbase_level = 100\n");
        Places.write(scratch.resolve("compositions.csv"), "date,basket,symbol,shares\n2025-06-02,ONE,A,1000\n");
        Places.write(scratch.resolve("closes.csv"), "date,symbol,price\n2025-06-02,A,100\n");
    }

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {
        level = index.level();
        status = index.status();
    }

    @Override
    public void onRefusal(RefusalDecoder refusal) {
        refusals.add(refusal.reason().name());
    }

    @Override
    public void onGap(long firstSequence, long lastSequence) {
        gaps++;
    }

    @Test
    void refusesBadMessagesAndJournalsThem() {
        try (Appliance appliance = start(TimeSource.FEED);
                DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
            LevelSubscriber subscriber = join(connection);
            MarketDataPublisher feed = feed(connection);

            feed.send(writer.buffer(), trade(999) - 1);
            feed.send(new UnsafeBuffer(new byte[20_000]), 20_000);
            feed.send(new Listing("A", "EUR", "", null));
            feed.send(writer.buffer(), trade(101));
            pollUntil(subscriber, () -> level != null);

            assertThat(refusals).containsExactly("MALFORMED", "OVERSIZED", "UNKNOWN_MESSAGE");
            assertThat(level).isEqualTo("101.00");
            appliance.check();
        }
        assertThat(Replay.of(scratch.resolve("journal")).engine().refusalCount())
                .isEqualTo(3);
    }

    @Test
    void aBacklogOfMixedMessagesIsJournaledAsItWasSent() {
        Random random = Seeds.random();
        List<String> sent = new ArrayList<>();
        Path journal = scratch.resolve("journal");
        Startup startup = new Startup(scratch, journal, TimeLimits.of(TimeSource.FEED), problems, line -> {});
        try (Appliance appliance = Appliance.startInline(startup, profile.withoutWarmUp(), () -> NOON_NS);
                DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
            ExclusivePublication market = connection.publishMarketData();
            await().atMost(TIMEOUT).until(market::isConnected);
            // Nothing holds the instrument, so there is no output and the backlog is read in blocks.
            long key = Symbols.key("B");
            for (int i = 1; i <= 5_000; i++) {
                int length = random.nextInt(5) == 0 ? writer.quote(0, key, i, i) : writer.trade(0, key, i);
                while (market.offer(writer.buffer(), 0, length) < 0) {
                    appliance.doWork();
                }
                sent.add(hex(writer.buffer(), 0, length));
            }
            await().atMost(TIMEOUT)
                    .pollInSameThread()
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> appliance.doWork() == 0 && appliance.counters().marketMessages() == sent.size());
        }
        List<String> journaled = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(journal)) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.MARKET) {
                    journaled.add(hex(reader.buffer(), reader.offset(), reader.length()));
                }
            }
        }
        assertThat(journaled).endsWith(sent.toArray(String[]::new));
    }

    @Test
    void aStalledSubscriberCostsAnotherNothing() {
        try (Appliance appliance = start(TimeSource.FEED);
                DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
            Subscription stalled = connection.subscribeToOutputs(Streams.LEVELS);
            await().until(stalled::isConnected);
            LevelSubscriber subscriber = join(connection);
            MarketDataPublisher feed = feed(connection);

            for (int price = 1; price <= 20_000; price++) {
                feed.send(writer.buffer(), trade(price));
                subscriber.poll();
            }
            pollUntil(subscriber, () -> level != null && level.intValue() == 20_000);

            assertThat(gaps).isZero();
            assertThat(appliance.counters().summary()).contains("(0 dropped)");
        }
    }

    @Test
    void inWallTimeItCatchesUpWithHistoryAndDisseminatesWithoutTicks() {
        Places.edit(scratch.resolve("indices.toml"), "\"tick\"", "\"10ms\"");
        try (Appliance appliance = start(TimeSource.WALL);
                DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
            LevelSubscriber subscriber = join(connection);
            pollUntil(subscriber, () -> status == Status.INDICATIVE);
            assertThat(level).isEqualTo("100.00");

            long nowNs = subscriber.view().indices().get(0).timeNs();
            new MarketDataPublisher(connection, TIMEOUT)
                    .send(writer.buffer(), writer.trade(nowNs, Symbols.key("A"), 101 * UNIT));
            pollUntil(subscriber, () -> status == Status.LIVE);

            assertThat(level).isEqualTo("101.00");
            appliance.check();
        }
        assertThat(Replay.of(scratch.resolve("journal")).summary()).endsWith("byte for byte.");
    }

    @ParameterizedTest
    @CsvSource({
        "2025-06-03T12:00:00Z, ' ONE opens at 2025-06-03T09:30-04:00.'",
        "2025-06-03T15:00:00Z,",
        "2025-06-03T20:00:01Z, ''"
    })
    void aStartOutsideTradingHoursSaysSo(Instant now, String opening) {
        Places.edit(
                scratch.resolve("indices.toml"),
                "\"tick\"",
                "\"tick\"\ntimezone = 'America/New_York'\nopen = 09:30:00\nclose = 16:00:00");
        List<String> said = new ArrayList<>();
        Startup startup = new Startup(
                scratch,
                scratch.resolve("journal"),
                TimeLimits.of(TimeSource.WALL),
                new ProblemReport(line -> {}),
                said::add);

        Appliance.start(startup, profile, () -> TimeUnit.SECONDS.toNanos(now.getEpochSecond()))
                .close();

        assertThat(said)
                .filteredOn(line -> line.startsWith("No index"))
                .isEqualTo(
                        opening == null
                                ? List.of()
                                : List.of("No index is trading now, so ticks give no levels." + opening));
    }

    @Test
    void usesAnExternalDriver() {
        try (EmbeddedDriver driver = EmbeddedDriver.launch(profile.channels().directory(), profile.driver())) {
            profile = profile.with(true, profile.channels());
            try (Appliance appliance = start(TimeSource.FEED);
                    DriverConnection connection = DriverConnection.connect(profile.channels(), TIMEOUT)) {
                assertThat(join(connection).view().indices())
                        .extracting(IndexLevel::id)
                        .containsExactly("ONE");
                appliance.check();
            }
        }
    }

    @Test
    void saysSoWhenItCannotPin() {
        profile = profile.onCpu(CpuPinning.MAX_CPU);
        try (Appliance appliance = start(TimeSource.FEED)) {
            assertThat(appliance.pinning()).startsWith("NOT pinned");
        }
    }

    @Test
    void aBadFolderLeavesNoJournal() {
        Places.edit(scratch.resolve("closes.csv"), ",A,", ",B,");

        assertThatThrownBy(() -> start(TimeSource.FEED)).isInstanceOf(BadInputException.class);
        assertThat(scratch.resolve("journal")).doesNotExist();
    }

    @Test
    void theDriverErasesNoFolderOfTheUsers() {
        assertThatThrownBy(() -> EmbeddedDriver.launch(scratch, profile.driver()))
                .hasMessageContaining("would erase");
        assertThatThrownBy(() -> EmbeddedDriver.launch(scratch.resolve("closes.csv"), profile.driver()))
                .hasMessageContaining("would erase");
        assertThat(scratch.resolve("closes.csv")).exists();

        EmbeddedDriver driver = EmbeddedDriver.launch(scratch.resolve("aeron"), profile.driver());
        Places.write(scratch.resolve("aeron/mine"), "");
        driver.close();
        assertThat(scratch.resolve("aeron").toFile().list()).containsExactly("mine");
    }

    @Test
    void theDemoRefusesAJournalThatIsNotItsOwn() {
        start(TimeSource.FEED).close();

        assertThat(Outcome.of("demo", "--seconds", 1, "--journal", scratch.resolve("journal"))
                        .refusal())
                .contains("the journal of other indices");
    }

    private Appliance start(TimeSource time) {
        long offsetNs =
                TimeUnit.SECONDS.toNanos(Instant.parse("2025-07-01T12:00:00Z").getEpochSecond()) - System.nanoTime();
        return Appliance.start(
                new Startup(scratch, scratch.resolve("journal"), TimeLimits.of(time), problems, line -> {}),
                profile.withoutWarmUp(),
                () -> offsetNs + System.nanoTime());
    }

    private MarketDataPublisher feed(DriverConnection connection) {
        MarketDataPublisher feed = new MarketDataPublisher(connection, TIMEOUT);
        feed.send(writer.buffer(), writer.clock(NOON_NS, false));
        return feed;
    }

    private LevelSubscriber join(DriverConnection connection) {
        LevelSubscriber subscriber = new LevelSubscriber(connection, this);
        subscriber.join(TIMEOUT);
        return subscriber;
    }

    private static String hex(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        return HexFormat.of().formatHex(bytes);
    }

    private int trade(long price) {
        return writer.trade(NOON_NS, Symbols.key("A"), price * UNIT);
    }

    private static void pollUntil(LevelSubscriber subscriber, BooleanSupplier condition) {
        await().atMost(TIMEOUT)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(1))
                .until(() -> {
                    subscriber.poll();
                    return condition.getAsBoolean();
                });
    }
}
