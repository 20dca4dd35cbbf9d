package io.levelwire.gateway.venue.b3;

import static io.levelwire.gateway.venue.b3.B3Rig.LINE_A;
import static io.levelwire.gateway.venue.b3.B3Rig.LINE_B;
import static io.levelwire.gateway.venue.b3.B3Rig.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenueListener;
import io.levelwire.gateway.venue.VenuePacket;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class B3RecoveryTest {
    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2", "2.3"})
    void aGapIsClearedByRptSeqOrByASnapshot(String schema) {
        B3Rig rig = new B3Rig(schema);
        rig.send(rig.order(1, "NEW", "BID", 1, 1, 30), rig.order(2, "NEW", "BID", 1, 2, 60));
        List<byte[]> tooOld = rig.snapshot(1, entry("BID", 1, 1, 30));
        rig.events();
        rig.next(rig.order(1, "NEW", "BID", 1, 3, 31));
        List<byte[]> snapshot = rig.snapshot(1, entry("BID", 1, 3, 31), entry("BID", 2, 1, 30));
        rig.send(rig.order(1, "NEW", "OFFER", 1, 4, 35), rig.trade(1, 33, ""), rig.order(2, "NEW", "BID", 1, 5, 61));
        rig.giveUp();
        rig.deliver(tooOld);
        assertThat(rig.events())
                .containsExactly(
                        "PETR4 book UNKNOWN",
                        "VALE3 book UNKNOWN",
                        "PETR4 trade 33 x 3",
                        "VALE3 book INTACT",
                        "VALE3 quote 61 -");
        rig.deliver(snapshot);
        assertThat(rig.events()).containsExactly("PETR4 book REBUILT", "PETR4 quote 31 35");
    }

    @Test
    void aHeartbeatShowsAGapAndASnapshotClearsAQuietBook() {
        B3Rig rig = new B3Rig("2.2");
        rig.send(rig.order(1, "NEW", "BID", 1, 1, 30));
        rig.next(rig.trade(2, 60, ""));
        rig.deliver(LINE_A, SimulatedUmdf.packet(rig.version, 0, rig.nowNs, rig.schema.message(2, "nextSeqNo=3")));
        rig.giveUp();
        rig.deliver(rig.snapshot(1, entry("BID", 1, 1, 30)));
        rig.deliver(rig.snapshot(2));
        assertThat(rig.events())
                .containsExactly(
                        "PETR4 quote 30 -",
                        "PETR4 book UNKNOWN",
                        "VALE3 book UNKNOWN",
                        "PETR4 book INTACT",
                        "VALE3 book REBUILT",
                        "VALE3 quote - -");
    }

    @Test
    void aLateStartIsNoNewsUntilAWholeSnapshotComes() {
        B3Rig rig = new B3Rig("2.2");
        rig.next(rig.order(1, "NEW", "BID", 1, 1, 30));
        rig.send(rig.order(1, "NEW", "BID", 2, 2, 29), rig.trade(1, 31, ""));
        rig.deliver(
                rig.snapshot(1, entry("BID", 1, 1, 30), entry("BID", 2, 2, 29)).subList(0, 2));
        assertThat(rig.events()).containsExactly("PETR4 trade 31 x 3");
        byte[] delayed = rig.next(rig.order(1, "NEW", "BID", 1, 3, 32));
        byte[] delayedToo = rig.next(rig.delete(1, "BID", 1, 3));
        rig.deliver(rig.snapshot(1, entry("BID", 1, 1, 30), entry("BID", 2, 2, 29)));
        rig.deliver(LINE_A, delayed);
        rig.deliver(LINE_A, delayedToo);
        rig.send(rig.delete(1, "BID", 1, 1));
        assertThat(rig.events()).containsExactly("PETR4 quote 30 -", "PETR4 quote 29 -");
    }

    @Test
    void aFullQueueNeedsALaterSnapshot() {
        B3Rig rig = new B3Rig("2.2", new VenueLimits(1000, 8, 200, 100, 1));
        rig.next(rig.trade(1, 30, ""));
        List<byte[]> early = rig.snapshot(1);
        IntStream.rangeClosed(1, 5).forEach(i -> rig.send(rig.order(1, "NEW", "BID", i, i, 40 - i)));
        rig.deliver(early);
        assertThat(rig.events()).isEmpty();
        rig.deliver(rig.snapshot(
                1,
                IntStream.rangeClosed(1, 5)
                        .mapToObj(i -> entry("BID", i, i, 40 - i))
                        .toArray(String[]::new)));
        assertThat(rig.events()).containsExactly("PETR4 quote 39 -");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.2"})
    void aBookOverTheLimitIsUnknownUntilItIsEmptied(String schema) {
        B3Rig rig = new B3Rig(schema, new VenueLimits(1000, 8, 4096, 2, 1));
        IntStream.rangeClosed(1, 4).forEach(i -> rig.send(rig.order(1, "NEW", "BID", i, i, 40 - i)));
        rig.send(rig.emptyBook(1));
        assertThat(rig.events())
                .containsExactly("PETR4 quote 39 -", "PETR4 book UNKNOWN", "PETR4 book REBUILT", "PETR4 quote - -");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theNumbersStartAgainWhileTheOtherLineLags(boolean isNewVersion) {
        B3Rig rig = new B3Rig("2.2");
        List<byte[]> packets = new ArrayList<>();
        IntStream.rangeClosed(1, 3).forEach(i -> packets.add(rig.next(rig.trade(1, i, ""))));
        rig.version += isNewVersion ? 1 : 0;
        rig.sequence = 0;
        packets.add(rig.next(rig.schema.message(1, "")));
        packets.add(rig.next(rig.schema.message(12, "securityID=3 symbol=ITUB4")));
        packets.add(rig.next(rig.trade(1, 4, ""), rig.order(3, "NEW", "BID", 1, 1, 20)));
        packets.forEach(packet -> rig.deliver(LINE_A, packet));
        packets.forEach(packet -> rig.deliver(LINE_B, packet));
        rig.handler.finish();
        assertThat(rig.events())
                .containsExactly(
                        "PETR4 trade 1 x 3",
                        "PETR4 trade 2 x 3",
                        "PETR4 trade 3 x 3",
                        "PETR4 trade 4 x 3",
                        "ITUB4 quote 20 -");
    }

    @Test
    void theLostEndOfAnOldVersionShowsInRptSeq() {
        B3Rig rig = new B3Rig("2.2");
        rig.send(rig.order(1, "NEW", "BID", 1, 1, 30));
        rig.next(rig.delete(1, "BID", 1, 1));
        rig.version++;
        rig.sequence = 0;
        rig.send(rig.order(1, "NEW", "OFFER", 1, 2, 31));
        assertThat(rig.events()).containsExactly("PETR4 quote 30 -", "PETR4 book UNKNOWN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.3"})
    void everyQuoteUnderLossIsThatOfTheExchangesBook(String schema) {
        B3Rig rig = new B3Rig(schema, new VenueLimits(1, 0, 1 << 20, 1000, 1));
        Random random = new Random(3);
        List<int[]> bids = new ArrayList<>();
        List<byte[]> snapshot = List.of();
        String quoted = "";
        boolean isUnknown = false;
        for (int id = 1; id <= 600; id++) {
            byte[] packet;
            if (bids.isEmpty() || random.nextInt(30) > bids.size()) {
                int price = 10 + random.nextInt(9);
                int index = (int) bids.stream().filter(bid -> bid[1] >= price).count();
                bids.add(index, new int[] {id, price});
                packet = rig.next(rig.order(1, "NEW", "BID", index + 1, id, price));
            } else {
                int index = random.nextInt(bids.size());
                packet = rig.next(rig.delete(1, "BID", index + 1, bids.remove(index)[0]));
            }
            if (id > 1 && random.nextInt(25) == 0) {
                continue;
            }
            rig.deliver(random.nextBoolean() ? LINE_A : LINE_B, packet);
            if (random.nextInt(8) == 0) {
                rig.deliver(snapshot);
                snapshot = rig.snapshot(
                        1,
                        IntStream.range(0, bids.size())
                                .mapToObj(i -> entry("BID", i + 1, bids.get(i)[0], bids.get(i)[1]))
                                .toArray(String[]::new));
            }
            for (String event : rig.events()) {
                isUnknown = event.startsWith("PETR4 book") ? event.endsWith("UNKNOWN") : isUnknown;
                if (event.startsWith("PETR4 quote")) {
                    assertThat(isUnknown).isFalse();
                    quoted = event;
                }
            }
            if (!isUnknown) {
                assertThat(quoted).isEqualTo("PETR4 quote " + (bids.isEmpty() ? "-" : bids.get(0)[1]) + " -");
            }
        }
        assertThat(rig.context.counters().get(VenueCounter.REBUILDS)).isGreaterThan(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.8", "2.3"})
    void nothingIsAllocatedOnceWarm(String schema) {
        B3Rig rig = new B3Rig(schema);
        byte[] bytes = rig.next(
                rig.schema.message(12, "securityID=1 symbol=WINZ24 securityType=FUT maturityMonthYear=2024"),
                rig.schema.message(12, "securityID=2 symbol=VALE3"),
                rig.order(1, "NEW", "BID", 1, 1, 30),
                rig.trade(1, 30, ""),
                rig.delete(1, "BID", 1, 1),
                rig.order(2, "NEW", "BID", 1, 1, 30));
        VenueContext context = VenueContext.of(
                new InstrumentNames(List.of(new InstrumentNames.Selection(null, "WINZ24", null))), new VenueListener() {
                    @Override
                    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {}

                    @Override
                    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {}
                });
        VenueHandler handler = new B3Venue().newHandler(context);
        UnsafeBuffer buffer = new UnsafeBuffer(bytes);
        VenuePacket packet = new VenuePacket().wrap(buffer, 0, bytes.length);
        var threads = (com.sun.management.ThreadMXBean) java.lang.management.ManagementFactory.getThreadMXBean();
        int sequence = 0;
        long allocated = -1;
        for (int round = 0; round < 6 && allocated != 0; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 1000; i++) {
                buffer.putInt(4, ++sequence, ByteOrder.LITTLE_ENDIAN);
                handler.onPacket(packet);
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
        assertThat(context.counters().get(VenueCounter.QUOTES)).isEqualTo(2L * sequence);
    }
}
