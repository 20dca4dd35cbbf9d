package io.levelwire.gateway.venue.capture;

import io.levelwire.gateway.venue.MalformedPacketException;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** The frames of a pcapng file. Each section has its own byte order, and each interface its own link type and clock. */
final class PcapngReader extends FrameReader {
    static final int SECTION_HEADER = 0x0a0d0d0a;

    private static final int INTERFACE_DESCRIPTION = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int END_OF_OPTIONS = 0;
    private static final int IF_TSRESOL = 9;
    private static final int IF_TSOFFSET = 14;
    private static final int MICROSECONDS = 6;
    private static final int MAX_INTERFACES = 1 << 16;

    /** A block's type and its length, which is given at both ends. */
    private static final int BLOCK_FRAME_BYTES = 12;

    private static final int PACKET_HEADER_BYTES = 20;

    private record CaptureInterface(int linkType, int snapLength, long unitsPerSecond, long offsetSeconds) {
        long timeNs(long units) {
            long seconds = Long.divideUnsigned(units, unitsPerSecond);
            long rest = units - seconds * unitsPerSecond;
            long nanos = unitsPerSecond <= NS_PER_SECOND
                    ? rest * NS_PER_SECOND / unitsPerSecond
                    : (long) ((double) rest * NS_PER_SECOND / (double) unitsPerSecond);
            return (seconds + offsetSeconds) * NS_PER_SECOND + nanos;
        }
    }

    private final CaptureInput input;
    private final List<CaptureInterface> interfaces = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    PcapngReader(CaptureInput input) {
        this.input = input;
    }

    @Override
    boolean next() throws IOException {
        while (!input.isAtEnd()) {
            int header = input.take(8);
            int type = word(header);
            int blockLength = word(header + 4);
            if (type == SECTION_HEADER) {
                startSection(blockLength);
            } else if (type == INTERFACE_DESCRIPTION) {
                addInterface(takeBody(blockLength, 8), blockLength - BLOCK_FRAME_BYTES);
            } else if (type == ENHANCED_PACKET || type == OBSOLETE_PACKET) {
                readPacket(type, takeBody(blockLength, PACKET_HEADER_BYTES), blockLength - BLOCK_FRAME_BYTES);
                return true;
            } else if (type == SIMPLE_PACKET) {
                readSimplePacket(takeBody(blockLength, 4), blockLength - BLOCK_FRAME_BYTES);
                return true;
            } else {
                input.discard(bodyLength(blockLength, 0));
                checkEnd(input.take(4), blockLength);
            }
        }
        return false;
    }

    private void startSection(int lengthInOldOrder) throws IOException {
        int magic = word(input.take(4));
        int blockLength = lengthInOldOrder;
        if (magic == Integer.reverseBytes(BYTE_ORDER_MAGIC)) {
            order = order.equals(ByteOrder.BIG_ENDIAN) ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
            blockLength = Integer.reverseBytes(blockLength);
        } else if (magic != BYTE_ORDER_MAGIC) {
            throw new MalformedPacketException("a pcapng section has no byte-order mark");
        }
        input.discard(bodyLength(blockLength, 16) - 4);
        checkEnd(input.take(4), blockLength);
        interfaces.clear();
    }

    private void addInterface(int body, int bodyLength) {
        if (interfaces.size() == MAX_INTERFACES) {
            throw new MalformedPacketException("a pcapng section has more than " + MAX_INTERFACES + " interfaces");
        }
        int resolution = MICROSECONDS;
        long offsetSeconds = 0;
        int end = body + bodyLength;
        int at = body + 8;
        while (at < end && halfWord(at) != END_OF_OPTIONS) {
            int size = halfWord(at + 2);
            if (at + 4 + size > end) {
                throw new MalformedPacketException("an option of a pcapng interface is longer than its block");
            }
            if (halfWord(at) == IF_TSRESOL && size == 1) {
                resolution = input.buffer().getByte(at + 4);
            } else if (halfWord(at) == IF_TSOFFSET && size == Long.BYTES) {
                offsetSeconds = input.buffer().getLong(at + 4, order);
            }
            at += 4 + ((size + 3) & ~3);
        }
        interfaces.add(new CaptureInterface(halfWord(body), word(body + 4), unitsPerSecond(resolution), offsetSeconds));
    }

    /** The sign bit chooses between a power of two and one of ten. */
    private static long unitsPerSecond(int resolution) {
        int exponent = resolution & 0x7f;
        if (exponent > (resolution < 0 ? 62 : 18)) {
            throw new MalformedPacketException("a pcapng interface has an impossible time resolution");
        }
        return BigInteger.valueOf(resolution < 0 ? 2 : 10).pow(exponent).longValueExact();
    }

    private void readPacket(int type, int body, int bodyLength) {
        CaptureInterface source = describedInterface(type == ENHANCED_PACKET ? word(body) : halfWord(body));
        length = checkedLength(word(body + 12));
        if (length > bodyLength - PACKET_HEADER_BYTES) {
            throw new MalformedPacketException(
                    "its length of " + length + " bytes is more than its pcapng block holds");
        }
        linkType = source.linkType();
        timeNs = source.timeNs(((long) word(body + 4) << 32) | Integer.toUnsignedLong(word(body + 8)));
        isSnapped = word(body + 16) > length;
        offset = body + PACKET_HEADER_BYTES;
    }

    /** Such a block has no time, so it keeps that of the frame before. */
    private void readSimplePacket(int body, int bodyLength) {
        CaptureInterface source = describedInterface(0);
        int original = checkedLength(word(body));
        length = Math.min(Math.min(original, bodyLength - 4), source.snapLength() > 0 ? source.snapLength() : original);
        linkType = source.linkType();
        isSnapped = original > length;
        offset = body + 4;
    }

    private CaptureInterface describedInterface(int number) {
        if (number < 0 || number >= interfaces.size()) {
            throw new MalformedPacketException(
                    "it names interface " + Integer.toUnsignedString(number) + ", which the file has not described");
        }
        return interfaces.get(number);
    }

    private int takeBody(int blockLength, int leastBytes) throws IOException {
        int bodyLength = checkedLength(bodyLength(blockLength, leastBytes));
        int body = input.take(bodyLength + 4);
        checkEnd(body + bodyLength, blockLength);
        return body;
    }

    private static int bodyLength(int blockLength, int leastBytes) {
        if (blockLength < BLOCK_FRAME_BYTES + leastBytes || blockLength % 4 != 0) {
            throw new MalformedPacketException(
                    "a pcapng block has the impossible length " + Integer.toUnsignedString(blockLength));
        }
        return blockLength - BLOCK_FRAME_BYTES;
    }

    private void checkEnd(int at, int blockLength) {
        if (word(at) != blockLength) {
            throw new MalformedPacketException(
                    "a pcapng block starts with the length " + blockLength + " and ends with another");
        }
    }

    private int word(int at) {
        return input.buffer().getInt(at, order);
    }

    private int halfWord(int at) {
        return input.buffer().getShort(at, order) & 0xffff;
    }
}
