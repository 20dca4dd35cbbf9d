package io.levelwire.gateway.journal;

import java.io.IOException;
import net.openhft.chronicle.bytes.BytesStore;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.wire.Wires;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Appends a document to Chronicle's mapping with ordinary stores, and leaves the same bytes as Chronicle would.
 *
 * <p>Chronicle's appender allows for other writers, at the price of several atomic instructions, each of which waits for
 * the record's cache misses. A journal has one writer, so this takes every record but the first of a writer, a file, a
 * block or an index page. Chronicle sees it as another process's append.
 */
final class MappedAppender {
    private final UnsafeBuffer header = new UnsafeBuffer();
    private final UnsafeBuffer block = new UnsafeBuffer();
    private final MappedIndex index = new MappedIndex();
    private boolean following;
    private long blockStart;

    /** Where the next document starts. */
    private long position;

    /** The number of the next document within its file.  */
    private long sequence;

    /** How far the header shifts a position. Chronicle uses one width in a file that it created, and another once it has reopened it. */
    private int sequenceBits;

    /**
     * Takes over after an append by Chronicle, which keeps both mappings until its next append or its close.
     *
     * @param headerAddress where the start of the file is mapped
     * @param bytes the appender's, at the end of the document
     * @param lastSequence that document's number within its file
     */
    void follow(long headerAddress, MappedBytes bytes, long lastSequence) throws IOException {
        following = false;
        BytesStore<?, ?> store = bytes.bytesStore();
        blockStart = store.start();
        position = bytes.writePosition();
        header.wrap(headerAddress, QueueLayout.FIRST_RECORD_OFFSET);
        block.wrap(store.addressForWrite(blockStart), (int) QueueLayout.fileSizeFor(0));
        // A new index page follows the record that needed it.
        boolean atEnd = isInBlock() && block.getInt((int) (position - blockStart)) == Wires.NOT_INITIALIZED;
        long shiftedPosition = header.getLong(QueueLayout.SEQUENCE_OFFSET) - lastSequence;
        sequenceBits = Long.numberOfTrailingZeros(shiftedPosition)
                - Long.numberOfTrailingZeros(header.getLong(QueueLayout.WRITE_POSITION_OFFSET));
        sequence = lastSequence + 1;
        index.moveTo(lastSequence, bytes.mappedFile(), header);
        following = atEnd && shiftedPosition != 0;
    }

    /** Must come before an append by Chronicle, which may unmap the block. */
    void pause() {
        following = false;
    }

    /** Must come before Chronicle leaves the file. */
    void detach() {
        following = false;
        index.close();
    }

    boolean isFollowing() {
        return following;
    }

    boolean canAppend() {
        return following && isInBlock() && index.covers(sequence);
    }

    /** Appends a padded record, in the order that readers rely on, and returns where it ends. */
    long append(DirectBuffer record, int length) {
        int offset = (int) (position - blockStart);
        block.putBytes(offset + QueueLayout.DOCUMENT_HEADER_BYTES, record, 0, length);
        block.putIntRelease(offset, length);
        header.putLongRelease(QueueLayout.WRITE_POSITION_OFFSET, position);
        header.putLongRelease(QueueLayout.SEQUENCE_OFFSET, (position << sequenceBits) + sequence);
        if (sequence % QueueLayout.INDEX_SPACING == 0) {
            index.put(sequence, position);
            header.putLongRelease(QueueIndex.LAST_INDEX_OFFSET, sequence + QueueLayout.INDEX_SPACING);
        }
        sequence++;
        position += QueueLayout.DOCUMENT_HEADER_BYTES + length;
        return position;
    }

    private boolean isInBlock() {
        return position >= blockStart && position < blockStart + QueueLayout.BLOCK_BYTES;
    }
}
