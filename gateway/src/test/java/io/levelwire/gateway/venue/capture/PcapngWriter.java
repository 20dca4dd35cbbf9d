package io.levelwire.gateway.venue.capture;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Builds a pcapng file in memory. */
final class PcapngWriter {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private ByteOrder order = ByteOrder.LITTLE_ENDIAN;

    PcapngWriter section(ByteOrder newOrder) {
        order = newOrder;
        return block(
                0x0a0d0d0a,
                body(16).putInt(0x1a2b3c4d)
                        .putShort((short) 1)
                        .putShort((short) 0)
                        .putLong(-1));
    }

    /** Describes an interface that has no options, and so counts microseconds. */
    PcapngWriter describe(int linkType) {
        return block(1, body(8).putShort((short) linkType));
    }

    /** Describes an interface with a name, {@code if_tsresol} and {@code if_tsoffset}. */
    PcapngWriter describe(int linkType, int resolution, long offsetSeconds) {
        return block(
                1,
                body(40).putShort((short) linkType)
                        .position(8)
                        .putShort((short) 2)
                        .putShort((short) 2)
                        .put(new byte[] {'l', 'o', 0, 0})
                        .putShort((short) 9)
                        .putShort((short) 1)
                        .put(new byte[] {(byte) resolution, 0, 0, 0})
                        .putShort((short) 14)
                        .putShort((short) 8)
                        .putLong(offsetSeconds));
    }

    PcapngWriter packet(int source, long units, byte[] frame) {
        return block(
                6,
                body(20 + frame.length)
                        .putInt(source)
                        .putInt((int) (units >> 32))
                        .putInt((int) units)
                        .putInt(frame.length)
                        .putInt(frame.length)
                        .put(frame));
    }

    PcapngWriter simplePacket(byte[] frame) {
        return block(3, body(4 + frame.length).putInt(frame.length).put(frame));
    }

    PcapngWriter block(int type, ByteBuffer body) {
        int length = 12 + body.capacity();
        bytes.writeBytes(body(length)
                .putInt(type)
                .putInt(length)
                .put(body.clear())
                .putInt(length)
                .array());
        return this;
    }

    byte[] toBytes() {
        return bytes.toByteArray();
    }

    private ByteBuffer body(int length) {
        return ByteBuffer.allocate((length + 3) & ~3).order(order);
    }
}
