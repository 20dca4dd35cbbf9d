package io.levelwire.gateway.venue.capture;

import java.io.IOException;
import java.nio.ByteOrder;

/** The frames of a pcap file, in either byte order, with times in microseconds or nanoseconds. */
final class PcapReader extends FrameReader {
    private static final int MICROSECOND_MAGIC = 0xa1b2c3d4;
    private static final int NANOSECOND_MAGIC = 0xa1b23c4d;
    private static final int FILE_HEADER_BYTES = 24;
    private static final int RECORD_HEADER_BYTES = 16;

    private final CaptureInput input;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    /** Zero until the file's header has been read. */
    private long nsPerUnit;

    PcapReader(CaptureInput input) {
        this.input = input;
    }

    static boolean hasMagic(int firstWord) {
        return isMagic(firstWord) || isMagic(Integer.reverseBytes(firstWord));
    }

    @Override
    boolean next() throws IOException {
        if (nsPerUnit == 0) {
            readFileHeader();
        }
        if (input.isAtEnd()) {
            return false;
        }
        int at = input.take(RECORD_HEADER_BYTES);
        timeNs = Integer.toUnsignedLong(word(at)) * NS_PER_SECOND + Integer.toUnsignedLong(word(at + 4)) * nsPerUnit;
        length = checkedLength(word(at + 8));
        isSnapped = word(at + 12) > length;
        offset = input.take(length);
        return true;
    }

    private void readFileHeader() throws IOException {
        int at = input.take(FILE_HEADER_BYTES);
        order = isMagic(word(at)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        nsPerUnit = word(at) == MICROSECOND_MAGIC ? 1000 : 1;
        // The upper bits give the length of a frame check sequence.
        linkType = word(at + 20) & 0xffff;
    }

    private static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }

    private int word(int at) {
        return input.buffer().getInt(at, order);
    }
}
