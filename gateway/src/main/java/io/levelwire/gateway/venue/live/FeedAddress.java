package io.levelwire.gateway.venue.live;

import io.levelwire.gateway.venue.VenuePacket;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * One of a channel's UDP feeds.
 *
 * @param name its key in the configuration, such as {@code a}
 * @param address where it is received; for retransmissions, the server that is asked
 * @param networkInterface the name or address of the interface that joins a multicast group
 */
public record FeedAddress(
        int channel,
        String name,
        VenuePacket.Kind kind,
        InetSocketAddress address,
        @Nullable String networkInterface) {
    @Override
    public String toString() {
        return "channel " + channel + " " + name + " (" + address.getAddress().getHostAddress() + ":"
                + address.getPort() + ")";
    }
}
