package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.QueueLayout.DOCUMENT_HEADER_BYTES;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.LongStream;
import net.openhft.chronicle.wire.Wires;

/** Chronicle's own bookkeeping in a queue file, which after a power loss can point past the last record. */
final class QueueIndex {
    /** Where the file header holds {@code lastIndex}: the next sequence number to be indexed. */
    static final int LAST_INDEX_OFFSET = 176;
    /** The index page that lists the other index pages. */
    static final int INDEX2INDEX_OFFSET = 200;
    /** A page ends with the count of its used entries, and then the entries. */
    static final int TABLE_BYTES = Long.BYTES * (1 + QueueLayout.INDEX_COUNT);

    private QueueIndex() {}

    /** Makes Chronicle forget everything from {@code end} on. The last record's start is 0 if there is none. */
    static void rewind(RandomAccessFile file, long lastRecordStart, long end) throws IOException {
        long page = trim(file, INDEX2INDEX_OFFSET, end);
        if (page != 0) {
            trim(file, page, end);
        }
        if (readLongs(new QueueFileBytes.PlainFile(file), QueueLayout.WRITE_POSITION_OFFSET, 1)[0] != lastRecordStart) {
            // The second number is that record's count within the file. At 0, Chronicle counts again.
            writeLongs(file, QueueLayout.WRITE_POSITION_OFFSET, lastRecordStart, 0);
            writeLongs(file, LAST_INDEX_OFFSET, 0);
        }
    }

    /** Returns where every 4096th record of a file starts, in order, as far as the index says. */
    static long[] positions(Path path) throws IOException {
        try (QueueFileBytes file = QueueFileBytes.open(path)) {
            LongStream.Builder positions = LongStream.builder();
            for (long page : entries(file, INDEX2INDEX_OFFSET)) {
                Arrays.stream(entries(file, page)).forEach(positions::add);
            }
            return positions.build().sorted().toArray();
        }
    }

    /** Returns where the table starts within a page that has this document header. */
    static int tableOffset(int header) {
        return DOCUMENT_HEADER_BYTES + Wires.lengthOf(header) - TABLE_BYTES;
    }

    private static long[] entries(QueueFileBytes file, long page) throws IOException {
        long fileBytes = file.length();
        long tableStart = tableStart(file, page, fileBytes);
        if (tableStart == 0) {
            return new long[0];
        }
        return Arrays.stream(readLongs(file, tableStart + Long.BYTES, QueueLayout.INDEX_COUNT))
                .filter(position -> position > 0 && position < fileBytes - DOCUMENT_HEADER_BYTES)
                .toArray();
    }

    /** Returns where a page's table starts, or 0 if there is no whole page before {@code end}. */
    private static long tableStart(QueueFileBytes file, long page, long end) throws IOException {
        int header = (int) readLongs(file, page, 1)[0];
        int length = Wires.lengthOf(header);
        return length < TABLE_BYTES || page + length > end ? 0 : page + tableOffset(header);
    }

    /** Drops a page's entries from {@code end} on, and returns the last one left, or 0. */
    private static long trim(RandomAccessFile file, long page, long end) throws IOException {
        QueueFileBytes bytes = new QueueFileBytes.PlainFile(file);
        long tableStart = tableStart(bytes, page, end);
        if (tableStart == 0) {
            return 0;
        }
        long[] table = readLongs(bytes, tableStart, 1 + QueueLayout.INDEX_COUNT);
        int used = 0;
        for (int entry = 1; entry < table.length; entry++) {
            if (table[entry] > 0 && table[entry] < end) {
                used = entry;
            } else {
                table[entry] = 0;
            }
        }
        table[0] = used;
        // Written even if unchanged: a sparse copy has holes here, which Chronicle would fill through its mapping.
        writeLongs(file, tableStart, table);
        return used == 0 ? 0 : table[used];
    }

    private static long[] readLongs(QueueFileBytes file, long position, int count) throws IOException {
        byte[] bytes = new byte[count * Long.BYTES];
        file.fill(position, bytes);
        long[] values = new long[count];
        ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asLongBuffer().get(values);
        return values;
    }

    private static void writeLongs(RandomAccessFile file, long position, long... values) throws IOException {
        byte[] bytes = new byte[values.length * Long.BYTES];
        ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).asLongBuffer().put(values);
        file.seek(position);
        file.write(bytes);
    }
}
