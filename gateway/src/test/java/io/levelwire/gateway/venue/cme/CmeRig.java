package io.levelwire.gateway.venue.cme;

import io.levelwire.gateway.venue.InstrumentNames;
import io.levelwire.gateway.venue.RecordingListener;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/** A handler, and what it has put out. */
final class CmeRig {
    final RecordingListener listener = new RecordingListener();
    final VenueContext context;
    final VenueHandler handler;
    long nowNs;

    CmeRig(InstrumentNames names) {
        context = VenueContext.of(names, listener);
        handler = new CmeVenue().newHandler(context);
    }

    /** Names the instruments 1 and 2 {@code A} and {@code B}. */
    CmeRig() {
        this(twoNames());
    }

    static InstrumentNames twoNames() {
        return new InstrumentNames(
                List.of(new InstrumentNames.Selection(1L, "A", null), new InstrumentNames.Selection(2L, "B", null)));
    }

    void send(CmePackets packet) {
        send(1, 14310, packet.bytes());
    }

    void sendSnapshot(CmePackets packet) {
        send(22, 14310, packet.bytes());
    }

    void send(int address, int port, byte[] bytes) {
        handler.onPacket(new VenuePacket()
                .wrap(new UnsafeBuffer(bytes), 0, bytes.length)
                .received(VenuePacket.Kind.CAPTURED, VenuePacket.UNKNOWN_CHANNEL, address, port, nowNs));
    }

    void giveUpGaps() {
        nowNs += 1_000_000_000;
        handler.onTime(nowNs);
    }

    /** Returns the events since the last call. */
    List<String> take() {
        List<String> events = List.copyOf(listener.events());
        listener.events().clear();
        return events;
    }

    long count(VenueCounter counter) {
        return context.counters().get(counter);
    }
}
