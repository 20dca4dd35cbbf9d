package io.levelwire.gateway.venue.cme;

import static io.levelwire.gateway.venue.cme.CmePackets.BID;
import static io.levelwire.gateway.venue.cme.CmePackets.DELETE;
import static io.levelwire.gateway.venue.cme.CmePackets.HALTED;
import static io.levelwire.gateway.venue.cme.CmePackets.NEW;
import static io.levelwire.gateway.venue.cme.CmePackets.OFFER;
import static io.levelwire.gateway.venue.cme.CmePackets.OPEN;
import static io.levelwire.gateway.venue.cme.CmePackets.packet;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import io.levelwire.gateway.venue.VenuePacket;
import java.lang.management.ManagementFactory;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

/** Seeded streams of simulated packets: lossy, mutated and long. */
class CmeStreamTest {
    @Test
    void underLossEveryQuoteIsTrueAndSnapshotsEndEveryDoubt() {
        long rebuilds = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            List<List<String>> books = List.of(new ArrayList<>(), new ArrayList<>());
            int[] rptSeqs = new int[2];
            Map<String, Set<String>> truths = new HashMap<>();
            ArrayDeque<CmePackets> snapshots = new ArrayDeque<>();
            CmeRig rig = new CmeRig();
            for (int sequence = 1; sequence <= 300; sequence++) {
                int index = random.nextInt(2);
                List<String> bids = books.get(index);
                boolean isNew = bids.isEmpty() || (bids.size() < 10 && random.nextBoolean());
                int level = random.nextInt(bids.size() + (isNew ? 1 : 0));
                if (isNew) {
                    bids.add(level, "" + sequence);
                } else {
                    bids.remove(level);
                }
                byte[] bytes = packet(sequence, sequence)
                        .book(index + 1, ++rptSeqs[index], BID, isNew ? NEW : DELETE, level + 1, "" + sequence)
                        .endOfEvent()
                        .bytes();
                if (sequence % 20 == 0) {
                    snapshots.add(packet(1, 0)
                            .snapshot(sequence, 1, rptSeqs[0], books.get(0), List.of())
                            .snapshot(sequence, 2, rptSeqs[1], books.get(1), List.of()));
                }
                if (!snapshots.isEmpty() && random.nextInt(4) == 0) {
                    rig.sendSnapshot(snapshots.remove());
                }
                boolean arrives = sequence == 300 || (sequence > seed % 2 * 30 && random.nextInt(12) > 0);
                if (arrives) {
                    rig.send(1, 14310, bytes);
                    rig.giveUpGaps();
                }
                if (sequence == 300) {
                    snapshots.forEach(rig::sendSnapshot);
                }
                // A quote holds for a moment since the last packet that arrived, or for that one.
                for (int i = 0; i < 2; i++) {
                    truths.computeIfAbsent(i == 0 ? "A" : "B", name -> new HashSet<>(Set.of("?")))
                            .add(best(books.get(i)));
                }
                for (String event : rig.take()) {
                    String[] words = event.split(" ", -1);
                    if (words[1].equals("quote")) {
                        assertThat(truths.get(words[0]))
                                .as("seed %d at %d", seed, sequence)
                                .contains(words[2]);
                    }
                }
                if (arrives) {
                    truths.put("A", new HashSet<>(Set.of("?", best(books.get(0)))));
                    truths.put("B", new HashSet<>(Set.of("?", best(books.get(1)))));
                }
            }
            rig.send(packet(301, 301)
                    .book(1, rptSeqs[0] + 1, BID, NEW, 1, "999")
                    .book(2, rptSeqs[1] + 1, BID, NEW, 1, "999")
                    .endOfEvent());
            assertThat(rig.take()).as("seed %d", seed).containsExactly("A quote 999 -", "B quote 999 -");
            rebuilds += rig.count(VenueCounter.REBUILDS);
        }
        assertThat(rebuilds).isGreaterThan(400);
    }

    @Test
    void mutatedPacketsAreRefusedWholeOrDecoded() {
        Random random = new Random(18);
        CmeRig rig = new CmeRig(new InstrumentNames(List.of()));
        int refused = 0;
        for (int sequence = 1; sequence <= 20_000; sequence++) {
            byte[] bytes = sample(sequence, random.nextInt(5)).bytes();
            for (int changes = random.nextInt(4); changes > 0; changes--) {
                bytes[random.nextInt(bytes.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(70));
            }
            rig.nowNs += 10_000_000;
            try {
                rig.send(
                        1,
                        9000 + random.nextInt(3),
                        random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
                rig.take();
            } catch (MalformedPacketException e) {
                assertThat(rig.take()).isEmpty();
                refused++;
            }
        }
        assertThat(refused).isBetween(2000, 15_000);
        assertThat(rig.count(VenueCounter.TRADES)).isPositive();
    }

    @Test
    void aWarmHandlerAllocatesNothing() {
        VenueContext context = VenueContext.of(CmeRig.twoNames(), new VenueListener() {
            @Override
            public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {}

            @Override
            public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {}
        });
        VenueHandler handler = new CmeVenue().newHandler(context);
        VenuePacket packet = new VenuePacket();
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long allocated = -1;
        for (int round = 0; round < 6 && allocated != 0; round++) {
            int first = 1 + round * 1000;
            UnsafeBuffer[] packets = IntStream.range(first, first + 1000)
                    .mapToObj(i -> new UnsafeBuffer(sample(i, i % 5).bytes()))
                    .toArray(UnsafeBuffer[]::new);
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < packets.length; i++) {
                packet.received(
                        VenuePacket.Kind.CAPTURED, VenuePacket.UNKNOWN_CHANNEL, 1, 14310, (first + i) * 30_000_000L);
                handler.onPacket(packet.wrap(packets[i], 0, packets[i].capacity()));
            }
            allocated = threads.getCurrentThreadAllocatedBytes() - before;
        }
        assertThat(allocated).isZero();
        assertThat(context.counters().get(VenueCounter.REBUILDS)).isPositive();
    }

    private static CmePackets sample(int sequence, int kind) {
        CmePackets packet = packet(sequence, sequence);
        return switch (kind) {
            case 0 -> packet.future(1, "ESZ5", 2015, 12, "0.01", 10).future(3, "NQZ5", 2015, 12, "0.01", 5);
            case 1 ->
                packet.trade(1, sequence, "100", 1)
                        .book(1, sequence + 1, BID, NEW, 1, "" + sequence)
                        .book(3, sequence, OFFER, DELETE, 2, "1")
                        .endOfEvent();
            case 2 -> packet.snapshot(sequence, 1, sequence + 1, List.of("100", "99"), List.of("101"));
            case 3 ->
                packet.groupStatus("ES", "", HALTED)
                        .status(1, OPEN, 0)
                        .settlement(2, sequence, LocalDate.EPOCH, "5", 1);
            default -> sequence % 100 == 4 ? packet.channelReset().endOfEvent() : packet.heartbeat();
        };
    }

    private static String best(List<String> bids) {
        return bids.isEmpty() ? "-" : bids.get(0);
    }
}
