package io.levelwire.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.gateway.demo.LocalCluster;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.runtime.standalone.Appliance;
import io.levelwire.gateway.venue.cme.CmePackets;
import io.levelwire.gateway.venue.itch.ItchMessages;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated exchanges' packets, from captures and over loopback UDP, through feed and appliance processes. */
@SlowTest
class VenueFeedTest {
    private static final String CME = "cme-mdp3";
    private static final int LOST = 60;

    private record Published(String row, boolean isGap) {}

    @TempDir
    Path scratch;

    private ApplianceFixture fixture;
    private final Random random = Seeds.random(18);

    @BeforeEach
    void addAnIndexOfTheMidpoint() {
        fixture = ApplianceFixture.in(scratch, "");
        Path indices = scratch.resolve("indices.toml");
        Places.write(indices, Places.read(indices) + Places.read(indices).replace("ONE", "MID") + "price = 'mid'\n");
        Places.write(
                scratch.resolve("compositions.csv"),
                Places.read(scratch.resolve("compositions.csv")) + "2025-06-02,MID,A,1000\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {CME, "itch"})
    void lossOnOneLineChangesNoLevelAndLossOnBothIsFlaggedUntilTheBookIsRebuilt(String protocol) throws IOException {
        SimulatedSession session = SimulatedSession.of(protocol);
        List<byte[]> packets = session.packets();
        List<String> before = calculated(session, LOST);
        List<String> all = calculated(session, packets.size());
        try (LoopbackExchange exchange = protocol.equals(CME)
                        ? new LoopbackExchange("a", "b", "snapshot")
                        : new LoopbackExchange("a", "b");
                Child run = fixture.run();
                Child feed = live(protocol, exchange, 60)) {
            exchange.send("a", packets.get(0));
            feed.awaitUntil(() -> metric(feed, "packets_total") == 1);
            exchange.send("b", new byte[] {1, 2, 3});
            exchange.sendImpaired(packets.subList(1, LOST), random);
            feed.awaitUntil(() -> rows().containsAll(before) && metric(feed, "packets_total") == exchange.sent());
            assertThat(rows()).hasSizeGreaterThan(100).isEqualTo(before);
            assertThat(published()).noneMatch(Published::isGap);
            assertThat(metric(feed, "bad_packets_total")).isOne();
            assertThat(metric(feed, "duplicates_total")).isPositive();

            exchange.sendImpaired(packets.subList(LOST + 2, 90), random);
            run.awaitErr("alarm feed-gap");
            if (protocol.equals(CME)) {
                feed.awaitUntil(() -> rows().contains(lastOf(calculated(session, 90), "ONE")));
                exchange.send("snapshot", session.snapshot(89));
                feed.awaitUntil(() -> metric(feed, "rebuilds_total") == 1);
            } else {
                String recovered = lastOf(calculated(session, 90), "ONE");
                feed.awaitUntil(() -> {
                    exchange.answer(request -> ItchMessages.answer(request, session.itchMessages(), 3));
                    return rows().contains(recovered);
                });
            }
            exchange.sendImpaired(packets.subList(90, packets.size()), random);
            feed.awaitUntil(() -> rows().containsAll(all.subList(all.size() - 2, all.size())));
            assertThat(Pattern.compile("levelwire_venue_\\w+")
                            .matcher(Places.read(Places.HOME.resolve("perf-configs/feed-alerts.yml")))
                            .results())
                    .isNotEmpty()
                    .allMatch(name -> scrape(feed).contains("\n" + name.group()));
            assertThat(feed.stop().code()).as(feed.err()).isZero();
            assertThat(feed.err()).contains("packet 1 of channel 310 b");
            run.stop();

            List<Published> levels = published();
            int rebuilt = all.size() - 2 * (packets.size() - 90);
            assertThat(levels)
                    .filteredOn(level -> all.subList(before.size(), rebuilt - 2).contains(level.row()))
                    .isNotEmpty()
                    .allMatch(Published::isGap);
            assertThat(levels.subList(levels.size() - (all.size() - rebuilt), levels.size()))
                    .isEqualTo(all.subList(rebuilt, all.size()).stream()
                            .map(row -> new Published(row, false))
                            .toList());
        }
        assertThat(fixture.replay()).contains("byte for byte.");
    }

    @Test
    void aLiveFeedOutlastsTheApplianceAndSkipsNumbersAfterEachLoss() throws IOException {
        SimulatedSession session = SimulatedSession.of("itch");
        try (LoopbackExchange exchange = new LoopbackExchange("a");
                Child first = fixture.run().awaitErr("Ready");
                Child feed = live("itch", exchange, 2)) {
            exchange.send("a", session.packets().get(0));
            feed.awaitUntil(() -> !rows().isEmpty());
            first.stop();
            exchange.send("a", session.packets().get(1));
            feed.awaitErr("the appliance is away");
            exchange.send("a", session.packets().get(2));
            feed.awaitUntil(() -> metric(feed, "discarded_ticks_total") >= 2 && metric(feed, "connected") == 0);
            try (Child second = fixture.run()) {
                String current = lastOf(calculated(session, 3), "MID");
                feed.awaitErr("connected again").awaitUntil(() -> rows().contains(current));
                assertThat(published().get(published().size() - 1).isGap()).isTrue();
                assertThat(feed.stop().code()).as(feed.err()).isZero();
                List<Long> before = numbers();
                try (Child again = live("itch", exchange, 60)) {
                    exchange.send("a", session.packets().get(0));
                    again.awaitUntil(() -> numbers().size() > before.size());
                    assertThat(numbers().get(before.size())).isEqualTo(before.get(before.size() - 1) + 10_001);
                }
            }
        }
    }

    @Test
    void aLateStartRequestsTheSessionAndSendsOnlyItsLastTrade() throws IOException {
        SimulatedSession session = SimulatedSession.of("itch");
        try (LoopbackExchange exchange = new LoopbackExchange("a");
                Child run = fixture.run();
                Child feed = live("itch", exchange, 60)) {
            exchange.send("a", session.packets().get(30));
            String current = lastOf(calculated(session, 31), "MID");
            feed.awaitUntil(() -> {
                exchange.answer(request -> ItchMessages.answer(request, session.itchMessages(), 20));
                return published().contains(new Published(current, false));
            });
            assertThat(rows()).contains(lastOf(calculated(session, 31), "ONE"));
            assertThat(Outcome.of("dump", fixture.journal(), "--kind", "trade").lines())
                    .hasSize(1);
        }
    }

    @Test
    void aCaptureGoesOnWhereTheJournalEndsAndItsCloseEndsTheDay() throws IOException {
        SimulatedSession session = SimulatedSession.of("itch");
        ItchMessages stock = new ItchMessages(1, "A").at(LocalTime.of(16, 0));
        List<String> expected = calculated(session, SimulatedSession.LENGTH);
        session.packets()
                .add(ItchMessages.packet(
                        "SIMULATED",
                        session.itchMessages().size() + 1,
                        stock.tradingAction('H'),
                        stock.cross('C', 100, 1_230_000)));
        try (Appliance appliance = fixture.start(new ArrayList<>())) {
            fixture.command(arguments(
                            "feed",
                            session.protocol(),
                            session.capture(scratch.resolve("part.pcap"), 50),
                            "--speed",
                            2))
                    .lines();
            Outcome rest = fixture.command(arguments(
                    "feed",
                    session.protocol(),
                    session.capture(
                            scratch.resolve("all.pcap"), session.packets().size()),
                    "--speed",
                    "max",
                    "--finish"));
            rest.lines();
            assertThat(rest.err()).contains("The journal already had source 1");
            appliance.check();
        }
        assertThat(rows()).startsWith(expected.toArray(String[]::new));
        assertThat(Outcome.of("dump", fixture.journal(), "--kind", "halt").lines())
                .hasSize(1);
        assertThat(Outcome.of("dump", fixture.journal(), "--kind", "index-close")
                        .lines())
                .anyMatch(line -> line.contains("2025-06-03") && line.contains("123"));
    }

    @Test
    void aBustTakesBackTheLatestTrade() throws IOException {
        SimulatedSession session = SimulatedSession.of(CME);
        session.packets()
                .set(
                        3,
                        CmePackets.packet(4, SimulatedSession.timeNs(3))
                                .bust(
                                        SimulatedSession.CME_ID,
                                        7,
                                        "" + session.bids().get(2))
                                .endOfEvent()
                                .bytes());
        try (Appliance appliance = fixture.start(new ArrayList<>())) {
            Outcome fed = fixture.command(
                    arguments("feed", CME, session.capture(scratch.resolve("bust.pcap"), 4), "--speed", "max"));
            assertThat(fed.err()).contains("took back a trade in A");
            appliance.check();
        }
        assertThat(lastOf(rows(), "ONE")).endsWith(" " + session.bids().get(1) + ".00");
    }

    @Test
    void aCaptureGoesIntoAClusterOnce() throws IOException {
        SimulatedSession session = SimulatedSession.of("itch");
        Path journal;
        try (LocalCluster cluster =
                new LocalCluster(3, scratch, scratch, scratch, "term_mib = 1", List.of("-XX:TieredStopAtLevel=1"))) {
            cluster.awaitAgreement();
            for (int count : new int[] {50, SimulatedSession.LENGTH}) {
                Outcome.of(arguments(
                                "feed",
                                session.protocol(),
                                session.capture(scratch.resolve("sent.pcap"), count),
                                "--speed",
                                "max",
                                "--profile",
                                cluster.profileFile(),
                                "--wait",
                                60))
                        .lines();
            }
            cluster.awaitAgreement();
            journal = cluster.journal(0);
        }
        assertThat(published(journal)).map(Published::row).isEqualTo(calculated(session, SimulatedSession.LENGTH));
        assertThat(Outcome.of("dump", journal, "--kind", "trade").lines()).hasSize(SimulatedSession.LENGTH - 1);
    }

    private Child live(String protocol, LoopbackExchange exchange, int waitSeconds) throws IOException {
        Path config = scratch.resolve("live.txt");
        Places.write(
                config,
                "line_wait = '1s'\nidle = 'sleep'\nmetrics_port = 0\n" + exchange.channel(protocol.equals("itch")));
        return fixture.child(arguments("feed", protocol, "--config", config, "--seconds", 200, "--wait", waitSeconds))
                .awaitErr("Receiving");
    }

    private Object[] arguments(String command, String protocol, Object... more) {
        Path names = scratch.resolve("names.txt");
        Places.write(names, "id,symbol,display_factor\n" + SimulatedSession.CME_ID + ",A,1\n");
        return Stream.of(
                        Stream.of(command, "--protocol", protocol),
                        protocol.equals(CME) ? Stream.of("--symbols", names) : Stream.of("--date", "2025-06-03"),
                        Stream.of(more))
                .<Object>flatMap(part -> part)
                .toArray();
    }

    /** Returns the levels that convert and calc make of a session's first packets. */
    private List<String> calculated(SimulatedSession session, int count) {
        try {
            Path folder = Files.createDirectories(scratch.resolve("calc"));
            for (String name : List.of("indices.toml", "compositions.csv", "closes.csv")) {
                Places.write(folder.resolve(name), Places.read(scratch.resolve(name)));
            }
            Places.write(
                    folder.resolve("ticks.csv"),
                    String.join(
                            "\n",
                            Outcome.of(arguments(
                                            "convert",
                                            session.protocol(),
                                            session.capture(scratch.resolve("whole.pcap"), count)))
                                    .lines()));
            return Outcome.of("calc", folder, "--intraday").lines().stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .filter(cells -> !cells[3].contains("close"))
                    .map(cells -> OffsetDateTime.parse(cells[0]).toInstant() + " " + cells[1] + " " + cells[2])
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String lastOf(List<String> rows, String index) {
        return rows.stream()
                .filter(row -> row.contains(index))
                .reduce((first, second) -> second)
                .orElseThrow();
    }

    private List<String> rows() {
        return published().stream().map(Published::row).toList();
    }

    private List<Published> published() {
        return published(fixture.journal());
    }

    private static List<Published> published(Path journal) {
        List<Published> levels = new ArrayList<>();
        LevelView view = new LevelView((index, trigger) -> levels.add(new Published(
                Instant.ofEpochSecond(0, index.timeNs()) + " " + index.id() + " " + index.level(),
                (index.flags() & Flags.GAP) != 0)));
        try (JournalReader reader = JournalReader.open(journal)) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT) {
                    view.onOutput(reader.buffer(), reader.offset());
                }
            }
        }
        return levels;
    }

    private List<Long> numbers() {
        return Outcome.of("dump", fixture.journal(), "--kind", "trade,quote,book-status").lines().stream()
                .map(line -> Long.valueOf(line.replaceFirst(".*sequence\\W+(\\d+).*", "$1")))
                .toList();
    }

    private static double metric(Child feed, String name) {
        return Double.parseDouble(scrape(feed).replaceFirst("(?s).*\nlevelwire_venue_" + name + " (\\S+).*", "$1"));
    }

    private static String scrape(Child feed) {
        try (InputStream in = URI.create(feed.err().replaceFirst("(?s).*Metrics: (\\S+).*", "$1"))
                .toURL()
                .openStream()) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
