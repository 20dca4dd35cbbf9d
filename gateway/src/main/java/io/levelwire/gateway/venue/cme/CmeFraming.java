package io.levelwire.gateway.venue.cme;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import org.agrona.DirectBuffer;

/**
 * Reads the frames of a packet, which are little-endian.
 *
 * <pre>
 * packet:  | sequence 4 | send time 8 | message | message | ...
 * message: | length 2 | block length 2 | template 2 | schema 2 | version 2 | block | group | group | ...
 * group:   | entry length 2 | count 1 | entry | entry | ...
 * </pre>
 */
final class CmeFraming {
    static final int PACKET_HEADER = 12;
    static final int MESSAGE_HEADER = 10;
    static final int GROUP_HEADER = 3;

    private CmeFraming() {}

    static long sequence(DirectBuffer buffer, int packet) {
        return uint32(buffer, packet);
    }

    static long sendTimeNs(DirectBuffer buffer, int packet) {
        return buffer.getLong(packet + 4, LITTLE_ENDIAN);
    }

    /** Returns a message's first four fields, which the methods below take apart. */
    static long header(DirectBuffer buffer, int message) {
        return buffer.getLong(message, LITTLE_ENDIAN);
    }

    static int length(long header) {
        return (int) header & 0xFFFF;
    }

    static int blockLength(long header) {
        return (int) header >>> 16;
    }

    static int templateId(long header) {
        return (int) (header >>> 32) & 0xFFFF;
    }

    static int schemaId(long header) {
        return (int) (header >>> 48);
    }

    /** Returns a group's header, which the methods below take apart. A group always has a block before it. */
    static int groupHeader(DirectBuffer buffer, int group) {
        return buffer.getInt(group - 1, LITTLE_ENDIAN);
    }

    static int entryLength(int groupHeader) {
        return (groupHeader >>> 8) & 0xFFFF;
    }

    static int entryCount(int groupHeader) {
        return groupHeader >>> 24;
    }

    static int groupLength(int groupHeader) {
        return GROUP_HEADER + entryLength(groupHeader) * entryCount(groupHeader);
    }

    static int uint16(DirectBuffer buffer, int at) {
        return buffer.getShort(at, LITTLE_ENDIAN) & 0xFFFF;
    }

    static long uint32(DirectBuffer buffer, int at) {
        return buffer.getInt(at, LITTLE_ENDIAN) & 0xFFFF_FFFFL;
    }

    /** Returns a six-character code, such as a security group, as a number; 0 if it is empty. */
    static long code(DirectBuffer buffer, int at) {
        return uint32(buffer, at) | ((long) uint16(buffer, at + 4) << 32);
    }
}
