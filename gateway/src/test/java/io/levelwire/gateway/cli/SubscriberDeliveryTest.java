package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aeron.AeronCounters;
import io.aeron.Image;
import io.aeron.Subscription;
import io.aeron.driver.status.StreamCounter;
import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.refdata.ClosingPrices;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.client.MarketDataPublisher;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.agrona.concurrent.status.CountersReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What subscribers get from an appliance in a process of its own, when they or it pause, stall or die. */
@SlowTest
class SubscriberDeliveryTest {
    private static final Pattern SEQUENCE = Pattern.compile("(?m)^\\{\"sequence\":([0-9]+),");
    private static final LocalDate DAY = LocalDate.parse("2025-06-03");

    @TempDir
    Path scratch;

    @Test
    void aPausedSubscriberAndAHealthyOneBothGetEveryCloseOfALargeBurst() throws IOException {
        int indices = 4_000;
        int members = 60;
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        Places.write(
                scratch.resolve("indices.toml"),
                lines(
                        indices,
                        i -> "[[index]]\nid = 'I" + i
                                + "'\ntype = 'equity'\nbasket = 'ALL'\ninterval = '1h'\nclose = '13:00'\nbase_date = 2025-06-02\nbase_level = 100"));
        Places.write(
                scratch.resolve("compositions.csv"),
                "date,basket,symbol,shares\n" + lines(members, i -> "2025-06-02,ALL,S" + i + ",1"));
        Places.write(
                scratch.resolve("closes.csv"),
                "date,symbol,price\n" + lines(members, i -> "2025-06-02,S" + i + ",100"));
        try (Child run = fixture.run().awaitErr("Ready");
                Child healthy = watch(fixture, "--csv", "--closes");
                Child paused = watch(fixture, "--csv", "--closes");
                DriverConnection connection = fixture.connect()) {
            healthy.awaitErr("Watching");
            signal("STOP", paused.awaitErr("Watching"));
            MarketDataPublisher feed = new MarketDataPublisher(connection, ApplianceFixture.TIMEOUT);
            TickWriter writer = new TickWriter();
            feed.send(writer.buffer(), writer.clock(ApplianceFixture.NOON_NS, true));
            for (int i = 0; i < members; i++) {
                MessageCopy price = MessageCopy.of(
                        new ClosingPrices(DAY, List.of(new ClosingPrices.Entry("S" + i, BigDecimal.valueOf(101)))));
                feed.send(price.buffer(), price.length());
            }
            feed.send(writer.buffer(), writer.clock(ApplianceFixture.NOON_NS + TimeUnit.HOURS.toNanos(1), false));
            healthy.awaitUntil(() -> closes(healthy).size() >= indices);
            signal("CONT", paused);
            paused.awaitUntil(() -> closes(paused).size() >= indices);

            for (Child watch : List.of(healthy, paused)) {
                assertThat(closes(watch))
                        .isEqualTo(IntStream.range(0, indices)
                                .mapToObj(i -> "I" + i)
                                .toList());
                assertThat(watch.err()).doesNotContain("gap");
            }
            assertThat(run.stop().err()).contains("(0 dropped)");
        }
    }

    @Test
    void aWatchThatWasKilledResumesAfterItsLastLine() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Child run = fixture.run().awaitErr("Ready")) {
            List<Long> seen;
            try (Child first = watch(fixture, "--json", "--from", 0)) {
                trade(fixture, 101, 101);
                first.awaitUntil(() -> first.out().contains("\"level\":101.00"));
                assertThat(first.out()).contains("\"kind\":\"index-close\"", "\"index\":\"ONE\"");
                seen = new ArrayList<>(sequences(first));
            }
            trade(fixture, 102, 20_000);
            try (Child second = watch(fixture, "--json", "--from", seen.get(seen.size() - 1))) {
                second.awaitErr("Watching");
                trade(fixture, 20_001, 21_000);
                second.awaitUntil(() -> second.out().contains("\"level\":21000.00"));
                seen.addAll(sequences(second));
                assertThat(seen)
                        .isEqualTo(
                                LongStream.rangeClosed(1, seen.size()).boxed().toList());
                assertThat(second.stop().err())
                        .contains("--from " + seen.size() + " --run ")
                        .doesNotContain("gap");
            }

            assertThat(fixture.command("watch", "--from", 1_000_000).refusal())
                    .contains("no output 1000000", "the latest is " + seen.size());
            assertThat(fixture.command("watch", "--json", "--from", seen.size(), "--seconds", 1)
                            .code())
                    .isZero();
            assertThat(fixture.command("watch", "--from", seen.size() + 1).refusal())
                    .contains("the last number that you have seen", "not the next");
            assertThat(fixture.command("watch", "--from", 1, "--run", 0).refusal())
                    .contains("new journal");
            assertThat(fixture.command("watch", "--from", "1,2").refusal()).contains("2 numbers", "has 1");
            assertThat(fixture.command("watch", "--from=-1").refusal()).contains("not an output's number");
            assertThat(run.stop().code()).isZero();
        }
        assertThat(fixture.replay()).endsWith("byte for byte.");
    }

    @Test
    void watchAndTheExampleGetWhatWasPublishedWhileTheyReconnected() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String source = Places.HOME
                .resolve("examples/clients/src/main/java/io/levelwire/examples/client/PrintLevels.java")
                .toString();
        try (Child killed = fixture.run().awaitErr("Ready");
                Child watch = watch(fixture, "--csv");
                Child example = new Child(System.getProperty("java.class.path"), source, scratch, fixture.aeron())) {
            watch.awaitErr("Watching");
            trade(fixture, 101, 101);
            example.awaitUntil(() -> example.out().contains("101.00"));
            signal("STOP", watch);
            signal("STOP", example);
            signal("KILL", killed);
            try (Child run = fixture.run()) {
                run.awaitErr("Ready");
                trade(fixture, 102, 9_000);
                signal("CONT", watch);
                signal("CONT", example);
                watch.awaitUntil(() -> watch.out().contains("9000.00"));
                example.awaitUntil(() -> example.out().contains("9000.00"));
            }

            assertThat(levels(watch, ",", 2)).isEqualTo(range(101, 9_000));
            assertThat(levels(example, " ", 1)).isEqualTo(range(101, 9_000));
        }
    }

    @Test
    void aLoneSubscriberThatStallsIsDroppedAndALaterOneStartsAtThePresent() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        try (Child run = fixture.run().awaitErr("Ready");
                DriverConnection connection = fixture.connect()) {
            Subscription stalled = connection.subscribeToOutputs(Streams.LEVELS);
            await().atMost(ApplianceFixture.TIMEOUT).until(stalled::isConnected);
            // Twenty times what a publisher can be ahead of a subscriber.
            trade(fixture, 101, 70_000);
            await().atMost(ApplianceFixture.TIMEOUT).until(() -> position(stalled) > 7 << 20);

            try (Child later = watch(fixture, "--csv").awaitErr("Watching")) {
                trade(fixture, 80_000, 80_000);
                later.awaitUntil(() -> later.out().contains("80000.00"));
                assertThat(levels(later, ",", 2).get(0)).isGreaterThan(40_000);
                assertThat(later.err()).doesNotContain("gap");
            }
            assertThat(run.stop().err()).contains("(0 dropped)");
        }
    }

    @Test
    void overUdpAStalledSubscriberIsPassedAndAnotherResumes() throws IOException {
        ApplianceFixture fixture = ApplianceFixture.in(scratch, "");
        String control = "aeron:udp?control=127.0.0.1:" + freePort();
        String requests = "aeron:udp?endpoint=127.0.0.1:" + freePort();
        String levels = control + "|endpoint=127.0.0.1:0";
        ChannelConfig remote = new ChannelConfig(scratch.resolve("remote"), "aeron:ipc", levels, "aeron:ipc");
        EmbeddedDriver driver =
                EmbeddedDriver.launch(remote.directory(), fixture.profile().driver());
        try (driver;
                DriverConnection connection = DriverConnection.connect(remote, ApplianceFixture.TIMEOUT);
                Child run = fixture.child(
                        "run",
                        scratch,
                        "--journal",
                        fixture.journal(),
                        "--clock",
                        "feed",
                        "--seconds",
                        200,
                        "--levels-channel",
                        control + "|control-mode=dynamic|fc=max",
                        "--request-channel",
                        requests);
                DriverConnection local = fixture.connect()) {
            run.awaitErr("Ready");
            Subscription stalled = connection.subscribeToOutputs(Streams.LEVELS);
            await().atMost(ApplianceFixture.TIMEOUT).until(stalled::isConnected);
            trade(fixture, 101, 20_000);
            await().atMost(ApplianceFixture.TIMEOUT).until(() -> publisherPosition(local) > 2 << 20);

            try (Child watch = new Child(
                    scratch,
                    "watch",
                    "--csv",
                    "--from",
                    0,
                    "--seconds",
                    200,
                    "--wait",
                    60,
                    "--own-driver",
                    "--aeron-dir",
                    scratch.resolve("own"),
                    "--levels-channel",
                    levels,
                    "--request-channel",
                    requests)) {
                watch.awaitUntil(() -> watch.out().contains("20000.00"));
                assertThat(levels(watch, ",", 2)).isEqualTo(range(101, 20_000));
            }
        }
    }

    private static int freePort() throws IOException {
        try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private static long publisherPosition(DriverConnection connection) {
        CountersReader counters = connection.aeron().countersReader();
        long[] position = {0};
        counters.forEach((id, type, key, label) -> {
            if (type == AeronCounters.DRIVER_PUBLISHER_POS_TYPE_ID
                    && key.getInt(StreamCounter.STREAM_ID_OFFSET) == Streams.LEVELS) {
                position[0] = counters.getCounterValue(id);
            }
        });
        return position[0];
    }

    private static long position(Subscription subscription) {
        return subscription.images().stream().mapToLong(Image::position).max().orElse(0);
    }

    private static Child watch(ApplianceFixture fixture, Object... options) throws IOException {
        return fixture.child(Stream.concat(Stream.of("watch", "--seconds", 200, "--wait", 60), Arrays.stream(options))
                .toArray());
    }

    /** Sends a trade at each of these prices, which become the index's levels. */
    private static void trade(ApplianceFixture fixture, int from, int to) {
        try (DriverConnection connection = fixture.connect()) {
            MarketDataPublisher feed = new MarketDataPublisher(connection, ApplianceFixture.TIMEOUT);
            TickWriter writer = new TickWriter();
            feed.send(writer.buffer(), writer.clock(ApplianceFixture.NOON_NS, false));
            for (long price = from; price <= to; price++) {
                feed.send(
                        writer.buffer(), writer.trade(ApplianceFixture.NOON_NS, Symbols.key("A"), price * 100_000_000));
            }
            feed.flush();
        }
    }

    private static void signal(String name, Child child) throws IOException {
        assertThat(ApplianceFixture.system("bash", "-c", "kill -" + name + " " + child.pid()))
                .isZero();
    }

    private static List<String> closes(Child watch) {
        return watch.out()
                .lines()
                .filter(line -> line.endsWith(",101.00,close"))
                .map(line -> line.split(",", -1)[1])
                .toList();
    }

    private static List<Integer> levels(Child subscriber, String separator, int column) {
        return subscriber
                .out()
                .lines()
                // A restart repeats the last level as indicative, until its price is renewed.
                .filter(line ->
                        line.contains("ONE") && !line.toLowerCase(Locale.ROOT).contains("indicative"))
                .map(line -> new BigDecimal(line.split(separator, -1)[column]).intValue())
                .filter(level -> level > 100)
                .toList();
    }

    private static List<Long> sequences(Child watch) {
        return SEQUENCE.matcher(watch.out())
                .results()
                .map(match -> Long.valueOf(match.group(1)))
                .toList();
    }

    private static List<Integer> range(int from, int to) {
        return IntStream.rangeClosed(from, to).boxed().toList();
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }
}
