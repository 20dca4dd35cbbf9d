package io.levelwire.gateway.venue.b3;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.gateway.venue.MalformedPacketException;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * A cursor over the messages of a packet. Offsets of fields count from the start of a message's block.
 *
 * <pre>
 * | length | 0xEB50 | block length | template | schema | version | block | groups and text |
 * </pre>
 */
final class UmdfMessage {
    static final int HEADER_LENGTH = 12;
    static final int GROUP_HEADER_LENGTH = 3;
    static final long NO_PRICE = Long.MIN_VALUE;

    /** The version of schema 2.0, from which an order is known by its id and not by its position. */
    private static final int ORDERS_BY_ID = 15;

    private static final int ENCODING = 0xEB50;
    private static final int SCHEMA = 2;
    private static final int END_OF_EVENT = 0x80;

    private DirectBuffer buffer = new UnsafeBuffer(new byte[0]);
    private UmdfTemplate template = UmdfTemplate.UNKNOWN;
    private int block;
    private int next;
    private int end;

    /** Goes before the first message of a packet. */
    void wrap(DirectBuffer packet, int offset, int length) {
        buffer = packet;
        next = offset + UmdfPacket.HEADER_LENGTH;
        end = offset + length;
    }

    /** Goes to the next message, if there is one, and checks that its block is within the packet. */
    boolean next() {
        int left = end - next;
        if (left == 0) {
            return false;
        }
        if (left < HEADER_LENGTH) {
            throw new MalformedPacketException("its last " + left + " bytes are too few for a B3 message");
        }
        block = next + HEADER_LENGTH;
        int length = uint16(-12);
        if (uint16(-10) != ENCODING) {
            throw new MalformedPacketException(
                    "a message's encoding type is 0x%04X, not B3's 0xEB50".formatted(uint16(-10)));
        }
        if (length > left || length < HEADER_LENGTH + blockLength()) {
            throw new MalformedPacketException("a message has a length of " + length + ", with a block of "
                    + blockLength() + " and " + left + " bytes left in the packet");
        }
        if (uint16(-4) != SCHEMA) {
            throw new MalformedPacketException(
                    "a message is of schema " + uint16(-4) + ", not of B3's market data (2)");
        }
        template = UmdfTemplate.of(uint16(-6));
        if (blockLength() < template.shortestBlock) {
            throw new MalformedPacketException("template " + template.id + " has a block of " + blockLength()
                    + " bytes, and needs " + template.shortestBlock);
        }
        next += length;
        return true;
    }

    UmdfTemplate template() {
        return template;
    }

    int blockLength() {
        return uint16(-8);
    }

    /** Returns the length of the block and of all that follows it. */
    int bodyLength() {
        return next - block;
    }

    int version() {
        return uint16(-2);
    }

    boolean hasPositions() {
        return version() < ORDERS_BY_ID;
    }

    long securityId() {
        return int64(0);
    }

    /** Returns the instrument's own sequence number, or 0. */
    long rptSeq() {
        return template.rptSeqAt < 0 ? 0 : uint32(template.rptSeqAt);
    }

    /** Returns the event's time, or 0. */
    long timeNs() {
        return template.timeAt < 0 ? 0 : Math.max(0, int64(template.timeAt));
    }

    boolean endsEvent() {
        return template.indicatorAt >= 0 && (uint8(template.indicatorAt) & END_OF_EVENT) != 0;
    }

    /** Returns the three characters of a security group as a number. */
    int group(int at) {
        return uint16(at) | uint8(at + 2) << 16;
    }

    int uint8(int at) {
        return Byte.toUnsignedInt(buffer.getByte(block + at));
    }

    int uint16(int at) {
        return Short.toUnsignedInt(buffer.getShort(block + at, LITTLE_ENDIAN));
    }

    long uint32(int at) {
        return Integer.toUnsignedLong(buffer.getInt(block + at, LITTLE_ENDIAN));
    }

    long int64(int at) {
        return buffer.getLong(block + at, LITTLE_ENDIAN);
    }
}
