package io.levelwire.gateway.venue.b3;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.RecordingListener;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenueLimits;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;

/** A handler, and a simulated channel that sends to it as in a capture. Prices are whole numbers. */
final class B3Rig {
    static final int LINE_A = 1;
    static final int LINE_B = 2;
    static final int SNAPSHOTS = 3;
    static final int DEFINITIONS = 4;
    static final String END = " matchEventIndicator=EndOfEvent";

    final RecordingListener listener = new RecordingListener();
    final SimulatedUmdf schema;
    final VenueContext context;
    final VenueHandler handler;
    int version = 7;
    long sequence;
    long nowNs = 1_725_894_000_000_000_000L;
    private final Map<Integer, Integer> rptSeqs = new HashMap<>();
    private int loop = 100;

    B3Rig(String schema) {
        this(schema, VenueLimits.DEFAULT);
    }

    /** Defines 1 as PETR4 and 2 as VALE3, both in group G1. */
    B3Rig(String schemaName, VenueLimits limits) {
        schema = SimulatedUmdf.of(schemaName);
        context = VenueContext.of(new InstrumentNames(List.of()), listener).withLimits(limits);
        handler = new B3Venue().newHandler(context);
        define("securityID=1 symbol=PETR4 securityType=PS securityGroup=G1");
        define("securityID=2 symbol=VALE3 securityType=CS securityGroup=G1");
    }

    void define(String fields) {
        deliver(DEFINITIONS, SimulatedUmdf.packet(version, 1, nowNs, schema.message(12, fields)));
    }

    /** Returns an instrument's next message. */
    byte[] of(int id, int template, String fields) {
        return schema.message(
                template,
                "securityID=%d rptSeq=%d time=%d %s".formatted(id, rptSeqs.merge(id, 1, Integer::sum), nowNs, fields));
    }

    byte[] order(int id, String action, String side, int position, long orderId, long price) {
        return of(id, 50, "mDUpdateAction=" + action + " " + entry(side, position, orderId, price) + END);
    }

    /** A price of 0 makes a market order. */
    static String entry(String side, int position, long orderId, long price) {
        return "mDEntryType=%s mDEntryPositionNo=%d secondaryOrderID=%d mDEntrySize=100"
                        .formatted(side, position, orderId)
                + (price == 0 ? "" : " mDEntryPx=" + price * 10_000);
    }

    byte[] delete(int id, String side, int position, long orderId) {
        return of(id, 51, entry(side, position, orderId, 0) + END);
    }

    byte[] trade(int id, long price, String more) {
        return of(id, 53, "mDEntrySize=3 mDEntryPx=" + price * 10_000 + " " + more);
    }

    byte[] emptyBook(int id) {
        rptSeqs.remove(id);
        return schema.message(9, "securityID=" + id + END);
    }

    /** Returns the next incremental packet, without sending it. */
    byte[] next(byte[]... messages) {
        return SimulatedUmdf.packet(version, ++sequence, nowNs += 1000, messages);
    }

    void send(byte[]... messages) {
        deliver(LINE_A, next(messages));
    }

    /** Returns a loop of the snapshot stream, with one instrument as of now and a packet for each order. */
    List<byte[]> snapshot(int id, String... orders) {
        long bids = Stream.of(orders).filter(order -> order.contains("BID")).count();
        String header = "securityID=%d lastMsgSeqNumProcessed=%d totNumBids=%d totNumOffers=%d lastRptSeq=%d"
                .formatted(id, sequence, bids, orders.length - bids, rptSeqs.getOrDefault(id, 0));
        List<byte[]> packets = new ArrayList<>();
        packets.add(SimulatedUmdf.packet(
                ++loop,
                1,
                nowNs,
                schema.message(30, header + (schema.hasPositions() ? "" : " lastSequenceVersion=" + version))));
        for (String order : orders) {
            packets.add(SimulatedUmdf.packet(
                    loop, packets.size() + 1, nowNs, schema.message(71, "securityID=" + id, order)));
        }
        return packets;
    }

    void deliver(List<byte[]> snapshot) {
        snapshot.forEach(packet -> deliver(SNAPSHOTS, packet));
    }

    void deliver(int port, byte[] packet) {
        handler.onPacket(new VenuePacket()
                .wrap(new UnsafeBuffer(packet), 0, packet.length)
                .received(VenuePacket.Kind.CAPTURED, VenuePacket.UNKNOWN_CHANNEL, 0, port, nowNs));
    }

    /** Lets the wait for the other line run out. */
    void giveUp() {
        handler.onTime(nowNs += 2 * context.limits().lineWaitNs());
    }

    /** Returns the events since the last call. */
    List<String> events() {
        List<String> events = List.copyOf(listener.events());
        listener.events().clear();
        return events;
    }
}
