package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.QueueLayout.DOCUMENT_HEADER_BYTES;
import static io.levelwire.gateway.journal.RecordFormat.ENTRIES_OFFSET;
import static io.levelwire.gateway.journal.RecordFormat.SEQUENCE_OFFSET;
import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;

/** The bytes of a queue file after its last valid record, from {@code start} up to the last byte that is not zero. */
record TornTail(Path file, long start, long bytes) {
    private static final int CHUNK_BYTES = 64 << 10;
    private static final int PREFIX_BYTES = DOCUMENT_HEADER_BYTES + ENTRIES_OFFSET;

    /** Measures it. Unless the file is known to be damaged, zeros as long as the longest record mean there is none. */
    static TornTail find(Path file, long start, boolean damaged) throws IOException {
        byte[] zeros = new byte[CHUNK_BYTES];
        byte[] chunk = new byte[CHUNK_BYTES];
        long scanLimit = start + DOCUMENT_HEADER_BYTES + RecordFormat.MAX_RECORD_BYTES;
        long end = start;
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
            in.seek(start);
            long position = start;
            for (int count; (damaged || end > start || position < scanLimit) && (count = in.read(chunk)) > 0; ) {
                if (!Arrays.equals(chunk, 0, count, zeros, 0, count)) {
                    int used = count;
                    while (chunk[used - 1] == 0) {
                        used--;
                    }
                    end = position + used;
                }
                position += count;
            }
        }
        return new TornTail(file, start, end - start);
    }

    /** Tells whether a record with a good checksum starts in it. No length is trusted, so every offset is tried. */
    boolean hasValidRecordAfter(long lastRecord) throws IOException {
        try (FileWindow window = new FileWindow(file)) {
            for (long position = start; position < start + bytes; position += RecordFormat.ALIGNMENT) {
                int offset = window.load(position, PREFIX_BYTES);
                if (offset < 0) {
                    return false;
                }
                int length = window.buffer().getInt(offset, LITTLE_ENDIAN);
                long record = window.buffer().getLong(offset + DOCUMENT_HEADER_BYTES + SEQUENCE_OFFSET, LITTLE_ENDIAN);
                boolean couldFollow = position == start
                        || lastRecord == QueueFile.UNKNOWN
                        || (record > lastRecord && record - lastRecord <= 1 + (position - start) / PREFIX_BYTES);
                if (couldFollow && RecordFormat.isValidLength(length) && checksumMatches(window, position, length)) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Copies it to a new side file, which is on disk when this returns. */
    Path saveToSideFile(long record) throws IOException {
        String name = file.getFileName() + ".cut-" + record;
        Path sideFile = file.resolveSibling(name);
        for (int copy = 2; Files.exists(sideFile); copy++) {
            sideFile = file.resolveSibling(name + "-" + copy);
        }
        byte[] chunk = new byte[CHUNK_BYTES];
        try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r");
                FileOutputStream out = new FileOutputStream(sideFile.toFile())) {
            in.seek(start);
            for (long done = 0; done < bytes; done += CHUNK_BYTES) {
                int length = (int) Math.min(CHUNK_BYTES, bytes - done);
                in.readFully(chunk, 0, length);
                out.write(chunk, 0, length);
            }
            out.getFD().sync();
        }
        JournalDirectory.force(sideFile.resolveSibling("."));
        return sideFile;
    }

    /** Zeroes it, and in any case the place of Chronicle's next document header, so that this has a disk block. */
    void zero(RandomAccessFile out) throws IOException {
        byte[] zeros = new byte[CHUNK_BYTES];
        out.seek(start);
        for (long left = Math.max(bytes, Long.BYTES); left > 0; left -= CHUNK_BYTES) {
            out.write(zeros, 0, (int) Math.min(CHUNK_BYTES, left));
        }
    }

    private static boolean checksumMatches(FileWindow window, long position, int length) throws IOException {
        int offset = window.load(position + DOCUMENT_HEADER_BYTES, length);
        return offset >= 0 && RecordFormat.checksumMatches(new CRC32C(), window, offset, length);
    }
}
