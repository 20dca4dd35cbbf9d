package io.levelwire.gateway.venue.itch;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenuePacket;
import org.agrona.DirectBuffer;

/**
 * A MoldUDP64 packet. A request for missing messages is the header alone.
 *
 * <pre>
 * | session: 10 | number of the first message: 8 | count: 2 | length: 2 | message | length: 2 | message | ...
 * </pre>
 */
final class MoldLayout {
    static final int SEQUENCE = 10;
    static final int COUNT = 18;
    static final int HEADER_LENGTH = 20;
    static final int PREFIX_LENGTH = 2;
    static final int END_OF_SESSION = 0xffff;

    /** Hundreds of times the messages of the busiest day. */
    private static final long MAX_SEQUENCE = 1L << 40;

    private MoldLayout() {}

    static long sequence(VenuePacket packet) {
        return ItchLayout.int64(packet.buffer(), packet.offset() + SEQUENCE);
    }

    static boolean endsSession(VenuePacket packet) {
        return ItchLayout.uint16(packet.buffer(), packet.offset() + COUNT) == END_OF_SESSION;
    }

    /** Checks a whole packet, and returns how many messages it has. */
    static int check(VenuePacket packet) {
        if (packet.length() < HEADER_LENGTH) {
            throw new MalformedPacketException(
                    packet.length() + " bytes are too few for a MoldUDP64 header of " + HEADER_LENGTH);
        }
        long sequence = sequence(packet);
        if (sequence < 0 || sequence > MAX_SEQUENCE) {
            throw new MalformedPacketException(
                    Long.toUnsignedString(sequence) + " is not a plausible MoldUDP64 sequence number");
        }
        DirectBuffer buffer = packet.buffer();
        int count = endsSession(packet) ? 0 : ItchLayout.uint16(buffer, packet.offset() + COUNT);
        int end = packet.offset() + packet.length();
        int at = packet.offset() + HEADER_LENGTH;
        for (int i = 0; i < count; i++) {
            int room = end - at - PREFIX_LENGTH;
            int length = room < 0 ? 0 : ItchLayout.uint16(buffer, at);
            if (length > room) {
                throw new MalformedPacketException(
                        "the length of message " + (i + 1) + " of " + count + " goes beyond the MoldUDP64 packet");
            }
            if (length > 0) {
                ItchLayout.check(buffer, at + PREFIX_LENGTH, length);
            }
            at += PREFIX_LENGTH + length;
        }
        if (at != end) {
            throw new MalformedPacketException(
                    "a MoldUDP64 packet has " + (end - at) + " bytes after its " + count + " messages");
        }
        return count;
    }
}
