package io.levelwire.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.aeron.Subscription;
import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.sbe.TradeDecoder;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.rig.Child;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A numbered feed, an appliance and a driver, each killed in a process of its own. */
@SlowTest
class ResendingFeedTest {
    private static final int TICKS = 3000;

    @TempDir
    Path scratch;

    private ApplianceFixture fixture;
    private boolean hasOwnDriver;

    @Test
    void everyTickIsJournaledOnceThoughTheApplianceAndItsDriverAreKilled() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        killTheApplianceUnderAFeed();
    }

    @Test
    void whatAnExternalDriverKeptIsNotJournaledBesideWhatIsSentAgain() throws IOException {
        fixture = ApplianceFixture.in(scratch, "external_driver = true");
        try (EmbeddedDriver driver =
                EmbeddedDriver.launch(fixture.aeron(), fixture.profile().driver())) {
            killTheApplianceUnderAFeed();
        }
    }

    @Test
    void aFeedThatIsKilledGoesOnWhereTheJournalEnds() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        try (Child run = fixture.run().awaitErr("Ready")) {
            try (Child feed = feed(60)) {
                feed.awaitUntil(() -> journaledTrades().size() > 100);
            }
            assertThat(journaledTrades()).hasSizeLessThan(TICKS);
            for (int again = 0; again < 2; again++) {
                try (Child feed = feed(60)) {
                    assertThat(feed.finish().code()).as(feed.err()).isZero();
                    assertThat(feed.err()).contains("The journal already had source 1");
                }
            }
            run.stop();
        }
        assertEverythingIsJournaledOnce();
    }

    @Test
    void aFeedFailsIfTheApplianceDoesNotComeBack() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        try (Child run = fixture.run().awaitErr("Ready");
                Child feed = feed(3)) {
            feed.awaitUntil(() -> journaledTrades().size() > 100);
            run.close();

            assertThat(feed.finish().code()).isEqualTo(3);
            assertThat(feed.err()).contains("may not be journaled");
        }
    }

    @Test
    void anApplianceThatSendsNoReportsIsStillFed() throws IOException {
        fixture = ApplianceFixture.in(scratch, "");
        try (EmbeddedDriver driver =
                        EmbeddedDriver.launch(fixture.aeron(), fixture.profile().driver());
                DriverConnection connection = fixture.connect();
                Subscription market = connection.subscribeToMarketData();
                Child feed = fixture.child("feed", fixture.ticks("2025-06-03T12:00:00Z,A,101"), "--wait", 2)) {
            feed.awaitUntil(() -> market.poll((buffer, offset, length, frame) -> {}, 10) >= 0
                    && feed.err().contains("Sent 1 ticks"));

            assertThat(feed.finish().code()).isZero();
            assertThat(feed.err()).contains("nothing is sent again");
        }
    }

    @Test
    void overUdpTheReportsComeBackOnTheLevelsChannel() throws IOException {
        try (DatagramSocket market = new DatagramSocket(0, InetAddress.getLoopbackAddress());
                DatagramSocket levels = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            fixture = ApplianceFixture.in(
                    scratch,
                    "market_channel = 'aeron:udp?endpoint=127.0.0.1:" + market.getLocalPort()
                            + "'\nlevels_channel = 'aeron:udp?control-mode=dynamic|control=127.0.0.1:"
                            + levels.getLocalPort() + "'");
        }
        hasOwnDriver = true;
        killTheApplianceUnderAFeed();
    }

    private void killTheApplianceUnderAFeed() throws IOException {
        try (Child first = fixture.run().awaitErr("Ready");
                Child feed = feed(60)) {
            feed.awaitUntil(() -> journaledTrades().size() > 100);
            first.close();
            assertThat(journaledTrades()).hasSizeLessThan(TICKS);
            try (Child second = fixture.run()) {
                assertThat(feed.finish().code()).as(feed.err()).isZero();
            }
        }
        assertEverythingIsJournaledOnce();
    }

    private void assertEverythingIsJournaledOnce() {
        assertThat(journaledTrades())
                .isEqualTo(LongStream.rangeClosed(1, TICKS).boxed().toList());
        List<String> closes = new ArrayList<>();
        try (JournalReader reader = JournalReader.open(fixture.journal())) {
            MessageHeaderDecoder header = new MessageHeaderDecoder();
            while (reader.next()) {
                if (reader.kind() == EntryKind.OUTPUT
                        && header.wrap(reader.buffer(), reader.offset()).templateId()
                                == IndexCloseDecoder.TEMPLATE_ID) {
                    IndexCloseDecoder close =
                            new IndexCloseDecoder().wrapAndApplyHeader(reader.buffer(), reader.offset(), header);
                    if (close.status() == Status.CLOSE) {
                        closes.add(LocalDate.ofEpochDay(close.date()) + " " + close.level());
                    }
                }
            }
        }
        assertThat(closes).containsExactly("2025-06-02 10000", "2025-06-03 12300");
        assertThat(fixture.replay()).contains("byte for byte.");
    }

    /** Starts three seconds of ticks, with the day's close and its end. */
    private Child feed(int waitSeconds) throws IOException {
        Path ticks = fixture.ticks(IntStream.range(0, TICKS)
                .mapToObj(tick ->
                        Instant.ofEpochSecond(0, ApplianceFixture.NOON_NS).plusMillis(tick) + ",A," + (100 + tick % 7))
                .toArray(String[]::new));
        Path closes = scratch.resolve("sent-closes.csv");
        Places.write(closes, "date,symbol,price\n2025-06-03,A,123\n");
        List<Object> command =
                new ArrayList<>(List.of("feed", ticks, closes, "--source", 1, "--finish", "--wait", waitSeconds));
        if (!hasOwnDriver) {
            return fixture.child(command.toArray());
        }
        command.addAll(List.of(
                "--own-driver", "--aeron-dir", scratch.resolve("own"), "--profile", scratch.resolve("profile.toml")));
        return new Child(scratch, command.toArray());
    }

    private List<Long> journaledTrades() {
        List<Long> numbers = new ArrayList<>();
        MessageHeaderDecoder header = new MessageHeaderDecoder();
        try (JournalReader reader = JournalReader.open(fixture.journal())) {
            while (reader.next()) {
                if (reader.kind() == EntryKind.MARKET
                        && header.wrap(reader.buffer(), reader.offset()).templateId() == TradeDecoder.TEMPLATE_ID) {
                    numbers.add(new TradeDecoder()
                            .wrapAndApplyHeader(reader.buffer(), reader.offset(), header)
                            .sequence());
                }
            }
        }
        return numbers;
    }
}
