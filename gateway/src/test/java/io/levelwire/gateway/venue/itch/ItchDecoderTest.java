package io.levelwire.gateway.venue.itch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.levelwire.gateway.rig.Places;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.PacketSource;
import io.levelwire.gateway.venue.SilentListener;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenuePacket;
import io.levelwire.gateway.venue.capture.CaptureFile;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ItchDecoderTest {
    private final ItchMessages abc = new ItchMessages(7, "ABC");
    private final ItchMessages xyz = new ItchMessages(40_000, "XYZ");
    private final ItchRig rig = new ItchRig();

    @Test
    void ordersMakeQuotesAndExecutionsMakeTrades() {
        rig.read(
                abc.directory(),
                abc.add(1, 'B', 100, 10_0000),
                abc.add(2, 'S', 100, 11_0000),
                abc.add(3, 'B', 9, 9_0000));
        assertThat(rig.news()).containsExactly("ABC quote 10 -", "ABC quote 10 11");
        rig.read(abc.cancel(1, 60), abc.execute(1, 40), abc.replace(2, 4, 30, 10_5000), abc.delete(2));
        assertThat(rig.news()).containsExactly("ABC trade 10 x 40", "ABC quote 9 11", "ABC quote 9 10.5");
        rig.read(abc.executeAt(4, 10, 10_4000, true), abc.executeAt(4, 20, 10_3000, false), abc.delete(3));
        assertThat(rig.news()).containsExactly("ABC trade 10.4 x 10", "ABC quote 9 -", "ABC quote - -");
    }

    @Test
    void theClosingCrossIsTheClose() {
        rig.read(abc.cross('O', 5, 9_0000), abc.cross('C', 0, 0), abc.cross('C', 5_000_000_000L, 10_0100));
        assertThat(rig.news())
                .containsExactly("ABC trade 9 x 5", "ABC trade 10.01 x 5000000000", "ABC close 2024-01-16 10.01");
    }

    @Test
    void haltsResumptionsAndBustsGoOut() {
        "TPQT".chars().forEach(state -> rig.read(abc.tradingAction((char) state)));
        rig.read(abc.trade(1, -1), abc.bust());
        assertThat(rig.news())
                .containsExactly("ABC halted", "ABC resumed", "ABC trade 429496.7295 x 1", "ABC bust 429496.7295");
    }

    @Test
    void onlyABustOfTheLatestMatchNumberHasAPrice() {
        rig.read(abc.add(1, 'B', 100, 10_0000));
        for (byte[] latest : List.of(
                matched(abc.execute(1, 1), 23, 8),
                matched(abc.executeAt(1, 1, 10_0000, true), 23, 8),
                matched(abc.trade(1, 10_0000), 36, 8),
                matched(abc.cross('O', 1, 10_0000), 31, 8))) {
            rig.read(matched(abc.trade(1, 10_0000), 36, 7), latest, matched(abc.executeAt(1, 1, 10_0000, false), 23, 9))
                    .news();
            for (long match : new long[] {7, 9, 8, 8}) {
                rig.read(matched(abc.bust(), 11, match));
            }
            assertThat(rig.news()).containsExactly("ABC bust", "ABC bust", "ABC bust 10", "ABC bust");
        }
        assertThat(rig.count(VenueCounter.BUSTS)).isEqualTo(16);
    }

    @Test
    void afterALateStartAnUnseenSideIsNoNews() {
        rig.read(xyz.delete(5), abc.add(1, 'B', 1, 10_0000), abc.execute(99, 1), abc.delete(1));
        assertThat(rig.news()).containsExactly("ABC quote 10 ?", "ABC quote - ?");
        assertThat(rig.context.names().unnamedCount()).isEqualTo(1);
    }

    @Test
    void aListSelectsBySymbolOrNamesByLocateCode() {
        ItchRig listed = new ItchRig(
                context -> context.withDate(ItchRig.DAY),
                new InstrumentNames.Selection(null, "abc", null),
                new InstrumentNames.Selection(3L, "MINE", null));
        listed.read(
                xyz.trade(1, 1_0000), abc.trade(1, 2_0000), new ItchMessages(3, "DEF").executeAt(1, 1, 3_0000, true));
        assertThat(listed.news()).containsExactly("ABC trade 2 x 1", "MINE trade 3 x 1");
    }

    @Test
    void aNewDayEmptiesTheBooksAndMayMoveLocateCodes() {
        rig.read(abc.directory(), abc.add(1, 'B', 1, 10_0000), abc.tradingAction('H'))
                .news();
        ItchMessages moved = new ItchMessages(8, "ABC");
        rig.read(abc.systemEvent('O'), moved.tradingAction('T'), moved.add(1, 'B', 1, 9_0000));
        assertThat(rig.news()).containsExactly("ABC quote - -", "ABC resumed", "ABC quote 9 -");
    }

    @ParameterizedTest
    @CsvSource({"2024-03-08,14:30", "2024-03-10,13:30", "2024-11-01,13:30", "2024-11-03,14:30"})
    void timesFollowDaylightSaving(LocalDate date, String utc) {
        ItchRig dated = new ItchRig(context -> context.withDate(date)).read(abc.trade(1, 1));
        assertThat(Instant.EPOCH.plusNanos(dated.listener.timesNs().get(0))).isEqualTo(date + "T" + utc + ":00Z");
    }

    @Test
    void aPacketIsDatedByItsArrivalInNewYorkButAFileNeedsADate() {
        ItchRig undated = new ItchRig(context -> context);
        undated.pass(TimeUnit.HOURS.toMillis(10));
        undated.receive(ItchMessages.packet("S", 9, abc.at(LocalTime.of(19, 30)).trade(1, 1)));
        assertThat(Instant.EPOCH.plusNanos(undated.listener.timesNs().get(0))).isEqualTo("2024-01-17T00:30:00Z");
        assertThatThrownBy(() -> undated.read(abc.trade(1, 1))).hasMessageContaining("--date");
    }

    @Test
    void aBookAtTheLimitOfOrdersIsUnknown() {
        ItchRig small =
                new ItchRig(context -> context.withDate(ItchRig.DAY).withLimits(new VenueLimits(1, 1, 1, 1, 1)));
        small.read(abc.directory(), abc.add(1, 'B', 1, 1_0000), abc.add(2, 'B', 1, 2_0000), abc.execute(1, 1));
        assertThat(small.news()).containsExactly("ABC quote 1 -", "ABC book UNKNOWN", "ABC trade 1 x 1");
        assertThat(small.count(VenueCounter.BOOK_OVERFLOWS)).isEqualTo(1);
    }

    @Test
    void realPacketsWithBlankedHeadersAreTakenInOrder() throws IOException {
        ItchRig undated = new ItchRig(context -> context);
        VenuePacket packet = new VenuePacket();
        try (Stream<Path> files = Files.list(Places.shared("data/feeds/nasdaq/mold-2023-08-22"))) {
            for (Path file : files.sorted().toList()) {
                try (CaptureFile capture = CaptureFile.open(file)) {
                    while (capture.next(packet)) {
                        assertThat(new ItchVenue().recognises(packet)).isTrue();
                        undated.handler.onPacket(packet);
                    }
                }
            }
        }
        assertThat(undated.news()).contains("LTRY halted");
        assertThat(undated.count(VenueCounter.TRADES)).isGreaterThanOrEqualTo(5);
        assertThat(Instant.EPOCH.plusNanos(undated.listener.timesNs().get(0)))
                .isEqualTo("2023-08-22T13:29:59.999894278Z");
    }

    @Test
    void mutatedPacketsAndFilesAreDecodedOrRefused() throws IOException {
        SplittableRandom random = new SplittableRandom(18);
        byte[][] messages = everyKind();
        ItchRig live = new ItchRig(context -> context.withRequester((channel, buffer, offset, length) -> {}));
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            byte[] packet = mutated(ItchMessages.packet("S" + i / 10, 1 + i % 10L * messages.length, messages), random);
            live.pass(40);
            live.news();
            try {
                live.receive(packet);
                rig.receive(packet);
            } catch (MalformedPacketException e) {
                assertThat(live.news()).isEmpty();
                refused++;
            }
        }
        assertThat(refused).isBetween(300, 2700);
        VenuePacket record = new VenuePacket();
        for (int i = 0; i < 300; i++) {
            PacketSource file =
                    new ItchFileReader(new ByteArrayInputStream(mutated(ItchMessages.file(messages), random)));
            try {
                while (file.next(record)) {
                    rig.handler.onPacket(record);
                }
            } catch (MalformedPacketException | EOFException e) {
                assertThat(e).message().isNotBlank();
            }
        }
    }

    @Test
    void warmBooksAllocateNothing() {
        VenueContext context = VenueContext.of(
                new InstrumentNames(List.of(new InstrumentNames.Selection(null, "ABC", null))), new SilentListener());
        VenueHandler handler = new ItchVenue().newHandler(context);
        byte[][] messages = everyKind();
        ByteBuffer bytes = ByteBuffer.wrap(ItchMessages.packet("S", 1, messages));
        VenuePacket packet = ItchRig.wrap(bytes.array()).received(VenuePacket.Kind.CAPTURED, 0, 0, 0, rig.nowNs);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = 1;
        for (int round = 0; round < 5 && allocated > 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 2000; i++) {
                handler.onPacket(packet);
                bytes.putLong(MoldLayout.SEQUENCE, bytes.getLong(MoldLayout.SEQUENCE) + messages.length);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
        assertThat(context.counters().get(VenueCounter.QUOTES)).isGreaterThan(4000);
    }

    private byte[][] everyKind() {
        return new byte[][] {
            abc.directory(),
            abc.tradingAction('T'),
            abc.add(1, 'B', 9, 10_0000),
            xyz.add(2, 'S', 9, 10_0000),
            abc.execute(1, 1),
            abc.executeAt(1, 1, 9_0000, true),
            abc.cancel(1, 1),
            abc.replace(1, 3, 5, 9_0000),
            abc.delete(3),
            xyz.delete(2),
            abc.trade(1, 9_0000),
            abc.cross('C', 1, 9_0000),
            abc.bust()
        };
    }

    private static byte[] matched(byte[] message, int offset, long matchNumber) {
        return ByteBuffer.wrap(message).putLong(offset, matchNumber).array();
    }

    private static byte[] mutated(byte[] bytes, SplittableRandom random) {
        for (int i = random.nextInt(3); i >= 0; i--) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        return random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
    }
}
