package io.levelwire.gateway.venue.live;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenueContext;
import io.levelwire.gateway.venue.VenueCounter;
import io.levelwire.gateway.venue.VenueCounters;
import io.levelwire.gateway.venue.VenueHandler;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.UnsafeBuffer;

/** Polls a configuration's sockets into a handler. No packet and no failure of the handler stops it. Not thread-safe. */
public final class UdpReceiver implements VenueContext.GapRequester, AutoCloseable {
    private static final int MAX_DATAGRAM_BYTES = 65_536;
    private static final long BETWEEN_WARNINGS_NS = TimeUnit.SECONDS.toNanos(10);

    private final List<FeedSocket> sockets = new ArrayList<>();
    private final ByteBuffer received = ByteBuffer.allocateDirect(MAX_DATAGRAM_BYTES);
    private final UnsafeBuffer bytes = new UnsafeBuffer(received);
    private final ByteBuffer request = ByteBuffer.allocateDirect(MAX_DATAGRAM_BYTES);
    private final VenuePacket packet = new VenuePacket();
    private final EpochNanoClock clock;
    private final VenueCounters counters;
    private final Consumer<String> warnings;
    private long quietUntilNs;

    /** Opens every socket. The clock must not step. */
    public UdpReceiver(LiveConfig config, EpochNanoClock clock, VenueCounters counters, Consumer<String> warnings) {
        this.clock = clock;
        this.counters = counters;
        this.warnings = warnings;
        try {
            config.feeds().forEach(feed -> sockets.add(FeedSocket.open(feed, config.receiveBufferBytes())));
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        int granted = sockets.get(0).receiveBufferBytes();
        if (granted < config.receiveBufferBytes()) {
            warnings.accept("the kernel grants a receive buffer of " + granted / 1024
                    + " KiB, so a burst may be lost; raise net.core.rmem_max to " + config.receiveBufferBytes());
        }
    }

    public List<FeedSocket> sockets() {
        return Collections.unmodifiableList(sockets);
    }

    /** Tells whether any channel has a re-request server. */
    public boolean canRequest() {
        return sockets.stream().anyMatch(socket -> socket.feed().kind() == VenuePacket.Kind.RETRANSMISSION);
    }

    /** Takes at most one packet from each socket, so that no line runs ahead of the other. Returns how many it took. */
    public int poll(VenueHandler handler) {
        int taken = 0;
        for (int i = 0; i < sockets.size(); i++) {
            FeedSocket socket = sockets.get(i);
            try {
                if (socket.receive(received)) {
                    taken++;
                    pass(socket, handler);
                }
            } catch (IOException e) {
                warnOfSocket(socket, e);
            }
        }
        try {
            handler.onTime(clock.nanoTime());
        } catch (RuntimeException e) {
            if (countsBadPacket()) {
                warnings.accept("a packet that had waited is skipped: " + cause(e));
            }
        }
        return taken;
    }

    @Override
    public void send(int channel, DirectBuffer buffer, int offset, int length) {
        for (int i = 0; i < sockets.size(); i++) {
            FeedSocket socket = sockets.get(i);
            if (socket.feed().channel() == channel && socket.feed().kind() == VenuePacket.Kind.RETRANSMISSION) {
                buffer.getBytes(offset, request.clear(), 0, length);
                try {
                    socket.send(request.limit(length));
                } catch (IOException e) {
                    warnOfSocket(socket, e);
                }
            }
        }
    }

    @Override
    public void close() {
        sockets.forEach(FeedSocket::close);
    }

    private void pass(FeedSocket socket, VenueHandler handler) {
        FeedAddress feed = socket.feed();
        counters.increment(VenueCounter.PACKETS);
        packet.wrap(bytes, 0, received.position())
                .received(
                        feed.kind(),
                        feed.channel(),
                        socket.address(),
                        feed.address().getPort(),
                        clock.nanoTime());
        try {
            handler.onPacket(packet);
        } catch (RuntimeException e) {
            if (countsBadPacket()) {
                warnings.accept("packet " + socket.packets() + " of " + feed + " is skipped: " + cause(e));
            }
        }
    }

    /** Counts one, and tells whether it may be reported. */
    private boolean countsBadPacket() {
        counters.increment(VenueCounter.BAD_PACKETS);
        return mayWarn();
    }

    private void warnOfSocket(FeedSocket socket, IOException e) {
        if (mayWarn()) {
            warnings.accept(socket.feed() + " failed: " + e);
        }
    }

    private boolean mayWarn() {
        long nowNs = clock.nanoTime();
        if (nowNs < quietUntilNs) {
            return false;
        }
        quietUntilNs = nowNs + BETWEEN_WARNINGS_NS;
        return true;
    }

    private static String cause(RuntimeException e) {
        return e instanceof MalformedPacketException ? String.valueOf(e.getMessage()) : e.toString();
    }
}
