package io.levelwire.gateway.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.util.zip.CRC32C;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** The layout of a record: checksum, sequence number, entries, and zeros up to a multiple of four bytes. */
final class RecordFormat {
    static final int VERSION = 1;
    /** "LVLWJRNL" in ASCII. */
    static final long MAGIC = 0x4C4E_524A_574C_564CL;

    static final int SEQUENCE_OFFSET = Integer.BYTES;
    static final int ENTRIES_OFFSET = SEQUENCE_OFFSET + Long.BYTES;
    /** Chronicle aligns documents to this. A record pads itself, so that its checksum covers the padding. */
    static final int ALIGNMENT = 4;

    static final int MAX_MESSAGE_BYTES = 8 << 20;
    static final int MAX_RECORD_BYTES = MAX_MESSAGE_BYTES + 64;

    static final int PADDING = 0;
    static final int SEEK_MARKER = 5;
    static final int HEADER = 6;
    static final int END_MARK = 7;
    static final int HEADER_BYTES = Long.BYTES + Integer.BYTES;

    private static final int KIND_MASK = 0b0111;
    private static final int WIDE_FLAG = 0b1000;
    private static final int LENGTH_SHIFT = 4;
    private static final int MAX_NARROW_LENGTH = 0xFFFF >>> LENGTH_SHIFT;

    private RecordFormat() {}

    static int align(int length) {
        return BitUtil.align(length, ALIGNMENT);
    }

    /** Tells whether a record can have this length. */
    static boolean isValidLength(int length) {
        return length > ENTRIES_OFFSET && length <= MAX_RECORD_BYTES && length % ALIGNMENT == 0;
    }

    /** Tells whether an entry of this kind and length can follow a record's header. */
    static boolean isValidEntry(int kind, int length) {
        return kind == END_MARK || (kind == SEEK_MARKER && length == SeekMarker.BYTES) || EntryKind.of(kind) != null;
    }

    static boolean checksumMatches(CRC32C checksum, FileWindow window, int offset, int length) {
        checksum.reset();
        checksum.update(window.bytes(), offset + SEQUENCE_OFFSET, length - SEQUENCE_OFFSET);
        return (int) checksum.getValue() == window.buffer().getInt(offset, LITTLE_ENDIAN);
    }

    /** Writes an entry's kind and length, and returns the offset of its message. */
    static int putTag(MutableDirectBuffer buffer, int offset, int kind, int length) {
        int tag = (length << LENGTH_SHIFT) | kind;
        if (length <= MAX_NARROW_LENGTH) {
            buffer.putShort(offset, (short) tag, LITTLE_ENDIAN);
            return offset + Short.BYTES;
        }
        buffer.putInt(offset, tag | WIDE_FLAG, LITTLE_ENDIAN);
        return offset + Integer.BYTES;
    }

    static int kind(DirectBuffer buffer, int tagOffset) {
        return buffer.getByte(tagOffset) & KIND_MASK;
    }

    static int tagBytes(DirectBuffer buffer, int tagOffset) {
        return (buffer.getByte(tagOffset) & WIDE_FLAG) == 0 ? Short.BYTES : Integer.BYTES;
    }

    static int messageBytes(DirectBuffer buffer, int tagOffset) {
        int tag = tagBytes(buffer, tagOffset) == Short.BYTES
                ? Short.toUnsignedInt(buffer.getShort(tagOffset, LITTLE_ENDIAN))
                : buffer.getInt(tagOffset, LITTLE_ENDIAN);
        return tag >>> LENGTH_SHIFT;
    }
}
