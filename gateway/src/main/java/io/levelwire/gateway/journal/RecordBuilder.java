package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.RecordFormat.ENTRIES_OFFSET;
import static io.levelwire.gateway.journal.RecordFormat.MAX_RECORD_BYTES;
import static io.levelwire.gateway.journal.RecordFormat.SEQUENCE_OFFSET;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import net.openhft.chronicle.bytes.Bytes;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Builds the open record. It is off the heap, from where Chronicle can copy too. */
final class RecordBuilder {
    private final ByteBuffer memory = ByteBuffer.allocateDirect(MAX_RECORD_BYTES);
    private final UnsafeBuffer buffer = new UnsafeBuffer(memory);
    private final Bytes<ByteBuffer> document = Bytes.wrapForRead(memory.duplicate());
    private final CRC32C checksum = new CRC32C();
    private int start = ENTRIES_OFFSET;
    private int end = ENTRIES_OFFSET;

    RecordBuilder() {
        document.singleThreadedCheckDisabled(true);
    }

    /** Returns the bytes of the entries, leaving out a header. */
    int pendingBytes() {
        return end - start;
    }

    /** Returns the size of the whole record, without its padding. */
    int length() {
        return end;
    }

    boolean hasRoomFor(int messageBytes) {
        return end + Integer.BYTES + messageBytes <= MAX_RECORD_BYTES;
    }

    /** Makes this record, which must be empty, the first of a file. */
    void addHeader() {
        int offset = RecordFormat.putTag(buffer, ENTRIES_OFFSET, RecordFormat.HEADER, RecordFormat.HEADER_BYTES);
        buffer.putLong(offset, RecordFormat.MAGIC, LITTLE_ENDIAN);
        buffer.putInt(offset + Long.BYTES, RecordFormat.VERSION, LITTLE_ENDIAN);
        start = offset + RecordFormat.HEADER_BYTES;
        end = start;
    }

    void add(EntryKind kind, DirectBuffer message, int offset, int length) {
        int messageOffset = RecordFormat.putTag(buffer, end, kind.code, length);
        buffer.putBytes(messageOffset, message, offset, length);
        end = messageOffset + length;
    }

    void addAll(EntryBatch entries) {
        buffer.putBytes(end, entries.buffer(), 0, entries.bytes());
        end += entries.bytes();
    }

    void addSeekMarker(long inputs, long outputs, long timeNs, boolean feedTime) {
        int offset = RecordFormat.putTag(buffer, end, RecordFormat.SEEK_MARKER, SeekMarker.BYTES);
        SeekMarker.put(buffer, offset, inputs, outputs, timeNs, feedTime);
        end = offset + SeekMarker.BYTES;
    }

    void addEndMark() {
        end = RecordFormat.putTag(buffer, end, RecordFormat.END_MARK, 0);
    }

    /** Pads, numbers and checksums the record. Returns its length. */
    int finish(long sequence) {
        int length = RecordFormat.align(end);
        for (int i = end; i < length; i++) {
            buffer.putByte(i, (byte) RecordFormat.PADDING);
        }
        buffer.putLong(SEQUENCE_OFFSET, sequence, LITTLE_ENDIAN);
        checksum.reset();
        checksum.update(memory.limit(length).position(SEQUENCE_OFFSET));
        buffer.putInt(0, (int) checksum.getValue(), LITTLE_ENDIAN);
        return length;
    }

    DirectBuffer buffer() {
        return buffer;
    }

    /** Returns the finished record as Chronicle takes it. */
    Bytes<?> document(int length) {
        return document.readPositionRemaining(0, length);
    }

    void clear() {
        start = ENTRIES_OFFSET;
        end = ENTRIES_OFFSET;
    }
}
