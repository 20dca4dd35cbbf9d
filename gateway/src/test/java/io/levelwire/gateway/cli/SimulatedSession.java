package io.levelwire.gateway.cli;

import io.levelwire.gateway.venue.capture.PcapWriter;
import io.levelwire.gateway.venue.cme.CmePackets;
import io.levelwire.gateway.venue.itch.ItchMessages;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** A seeded run of an exchange's packets for the share A. The first names it, and each later one moves its book and trades. */
record SimulatedSession(String protocol, List<byte[]> packets, List<byte[]> itchMessages, List<Integer> bids) {
    static final int CME_ID = 7;
    static final int LENGTH = 120;

    static SimulatedSession of(String protocol) {
        Random random = Seeds.random(18);
        SimulatedSession session =
                new SimulatedSession(protocol, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (int i = 0; i < LENGTH; i++) {
            // Prices alternate between two ranges, so that no two in a row are equal.
            session.bids.add(90 + 10 * (i % 2) + random.nextInt(9));
            session.packets.add(protocol.equals("itch") ? session.itch(i) : session.cme(i));
        }
        return session;
    }

    static long timeNs(int packet) {
        return ApplianceFixture.NOON_NS + TimeUnit.HOURS.toNanos(2) + TimeUnit.MILLISECONDS.toNanos(packet);
    }

    /** Returns CME's snapshot of the book after a packet. */
    byte[] snapshot(int packet) {
        return CmePackets.packet(1, timeNs(packet))
                .snapshot(
                        packet + 1,
                        CME_ID,
                        3L * packet,
                        List.of("" + bids.get(packet)),
                        List.of("" + (bids.get(packet) + 2)))
                .bytes();
    }

    /** Writes its first packets as a capture of one line. */
    Path capture(Path file, int count) throws IOException {
        PcapWriter pcap = new PcapWriter();
        for (int i = 0; i < count; i++) {
            pcap.udp(timeNs(i), 14_310, packets.get(i));
        }
        return pcap.write(file);
    }

    private byte[] cme(int i) {
        CmePackets packet = CmePackets.packet(i + 1, timeNs(i));
        if (i == 0) {
            return packet.channelReset()
                    .future(CME_ID, "ESZ5", 2025, 12, "1", 10)
                    .bytes();
        }
        int bid = bids.get(i);
        int action = i == 1 ? CmePackets.NEW : CmePackets.CHANGE;
        return packet.trade(CME_ID, 3L * i - 2, "" + bid, 1)
                .book(CME_ID, 3L * i - 1, CmePackets.BID, action, 1, "" + bid)
                .book(CME_ID, 3L * i, CmePackets.OFFER, action, 1, "" + (bid + 2))
                .endOfEvent()
                .bytes();
    }

    private byte[] itch(int i) {
        ItchMessages stock =
                new ItchMessages(1, "A").at(LocalTime.of(10, 0).plusNanos(TimeUnit.MILLISECONDS.toNanos(i)));
        int bid = bids.get(i) * 10_000;
        byte[][] messages = i == 0
                ? new byte[][] {stock.directory(), stock.add(1, 'S', 100, 1_200_000), stock.add(2, 'B', 100, bid)}
                : new byte[][] {stock.trade(100, bid), stock.replace(i + 1, i + 2, 100, bid)};
        byte[] packet = ItchMessages.packet("SIMULATED", itchMessages.size() + 1, messages);
        itchMessages.addAll(List.of(messages));
        return packet;
    }
}
