package io.levelwire.gateway.venue.b3;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import io.levelwire.gateway.venue.VenuePacket;
import org.agrona.DirectBuffer;

/**
 * Checks a whole packet, and keeps its header and what its content says of its stream.
 *
 * <pre>
 * | channel: 1 | reserved: 1 | sequence version: 2 | sequence number: 4 | send time: 8 | messages |
 * </pre>
 */
final class UmdfPacket {
    static final int HEADER_LENGTH = 16;

    private final UmdfMessage message = new UmdfMessage();

    int channel;
    int version;
    long sequence;
    long sentNs;

    /** The number that a heartbeat announces, or 0. */
    long announced;

    boolean hasReset;

    /** Whether it has anything but heartbeats and sequence resets. */
    boolean hasData;

    /** The only stream that can carry it, or {@code CAPTURED} if several can. */
    VenuePacket.Kind stream = VenuePacket.Kind.CAPTURED;

    static long sentNs(DirectBuffer buffer, int offset) {
        return buffer.getLong(offset + 8, LITTLE_ENDIAN);
    }

    void check(VenuePacket packet) {
        if (packet.length() < HEADER_LENGTH + UmdfMessage.HEADER_LENGTH) {
            throw new MalformedPacketException("its " + packet.length() + " bytes are too few for a B3 packet");
        }
        DirectBuffer buffer = packet.buffer();
        int offset = packet.offset();
        channel = Byte.toUnsignedInt(buffer.getByte(offset));
        version = Short.toUnsignedInt(buffer.getShort(offset + 2, LITTLE_ENDIAN));
        sequence = Integer.toUnsignedLong(buffer.getInt(offset + 4, LITTLE_ENDIAN));
        sentNs = sentNs(buffer, offset);
        announced = 0;
        hasReset = false;
        hasData = false;
        boolean isIncremental = false;
        boolean isSnapshot = false;
        message.wrap(buffer, offset, packet.length());
        while (message.next()) {
            UmdfTemplate template = message.template();
            hasData |= template != UmdfTemplate.HEARTBEAT && template != UmdfTemplate.SEQUENCE_RESET;
            switch (template) {
                case SEQUENCE_RESET -> hasReset = true;
                case HEARTBEAT -> announced = message.uint32(0);
                case SNAPSHOT_HEADER -> isSnapshot = true;
                case SNAPSHOT_ORDERS -> {
                    SnapshotReader.checkOrders(message);
                    isSnapshot = true;
                }
                case ORDER, DELETE_ORDER, MASS_DELETE -> {
                    BookChange.check(message);
                    isIncremental = true;
                }
                case TRADE, FORWARD_TRADE, TRADE_BUST, EXECUTION_SUMMARY, EMPTY_BOOK, CHANNEL_RESET ->
                    isIncremental = true;
                // A snapshot's statistics have no sequence number.
                default -> isIncremental |= message.rptSeq() != 0;
            }
        }
        if (isSnapshot) {
            stream = VenuePacket.Kind.SNAPSHOT;
        } else {
            // The heartbeats of the streams that loop always announce 1.
            stream = isIncremental || announced > 1 ? VenuePacket.Kind.INCREMENTAL : VenuePacket.Kind.CAPTURED;
        }
    }
}
