package io.levelwire.gateway.venue;

import java.io.IOException;

/** The packets of a file, in order. */
public interface PacketSource {
    /**
     * Points a packet at the next one, which stays valid until the next call. Returns false at the end.
     *
     * @throws java.io.EOFException if the file ends within a packet
     * @throws MalformedPacketException if the file's framing is broken
     */
    boolean next(VenuePacket packet) throws IOException;
}
