package io.levelwire.gateway.venue.live;

import static java.util.Objects.requireNonNull;

import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.venue.VenuePacket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.CloseHelper;

/** The non-blocking socket of one feed. One thread uses it, and any may read its count. */
public final class FeedSocket implements AutoCloseable {
    private final FeedAddress feed;
    private final DatagramChannel channel;
    private final int address;
    private final AtomicLong packets = new AtomicLong();

    private FeedSocket(FeedAddress feed, DatagramChannel channel) {
        this.feed = feed;
        this.channel = channel;
        address = ByteBuffer.wrap(feed.address().getAddress().getAddress()).getInt();
    }

    /** Binds to a feed's address and joins its group, or connects to its re-request server. */
    static FeedSocket open(FeedAddress feed, int receiveBufferBytes) {
        DatagramChannel channel = null;
        try {
            channel = DatagramChannel.open(StandardProtocolFamily.INET);
            channel.setOption(StandardSocketOptions.SO_RCVBUF, receiveBufferBytes);
            InetAddress host = feed.address().getAddress();
            if (feed.kind() == VenuePacket.Kind.RETRANSMISSION) {
                channel.bind(host.isLoopbackAddress() ? new InetSocketAddress(host, 0) : null)
                        .connect(feed.address());
            } else if (host.isMulticastAddress()) {
                NetworkInterface joined = networkInterface(requireNonNull(feed.networkInterface()));
                // Bound to its group, it gets no other group's packets for the same port.
                channel.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                        .bind(feed.address())
                        .join(host, joined);
            } else {
                channel.bind(feed.address());
            }
            channel.configureBlocking(false);
            return new FeedSocket(feed, channel);
        } catch (IOException e) {
            CloseHelper.quietClose(channel);
            throw new EnvironmentException(
                    "cannot open " + feed + ": " + e.getMessage(),
                    "check the address and the interface, and that no other feed has the port",
                    e);
        }
    }

    public FeedAddress feed() {
        return feed;
    }

    /** Returns how many packets have come. */
    public long packets() {
        return packets.getOpaque();
    }

    @Override
    public void close() {
        CloseHelper.quietClose(channel);
    }

    int address() {
        return address;
    }

    int receiveBufferBytes() {
        try {
            return channel.getOption(StandardSocketOptions.SO_RCVBUF);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Tells whether a datagram was waiting. The JDK allocates only when the sender differs from the one before. */
    boolean receive(ByteBuffer buffer) throws IOException {
        if (channel.receive(buffer.clear()) == null) {
            return false;
        }
        packets.setOpaque(packets.getPlain() + 1);
        return true;
    }

    void send(ByteBuffer buffer) throws IOException {
        channel.write(buffer);
    }

    private static NetworkInterface networkInterface(String name) throws IOException {
        List<NetworkInterface> all = NetworkInterface.networkInterfaces().toList();
        for (NetworkInterface candidate : all) {
            if (candidate.getName().equals(name)
                    || candidate
                            .inetAddresses()
                            .anyMatch(own -> own.getHostAddress().equals(name))) {
                return candidate;
            }
        }
        throw new SocketException("there is no interface " + SafeText.quoted(name) + " among "
                + all.stream().map(NetworkInterface::getName).toList());
    }
}
