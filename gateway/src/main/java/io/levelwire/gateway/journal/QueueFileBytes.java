package io.levelwire.gateway.journal;

import java.io.Closeable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** The bytes of a file, at any position, whether or not it is compressed. */
interface QueueFileBytes extends Closeable {
    /**
     * Opens a plain or a compressed file.
     *
     * @throws DamagedJournalException if the file is missing, or is compressed and cannot be decoded
     */
    static QueueFileBytes open(Path path) throws IOException {
        try {
            return ZstdFile.isNamed(path)
                    ? new ZstdFile(path)
                    : new PlainFile(new RandomAccessFile(path.toFile(), "r"));
        } catch (FileNotFoundException e) {
            if (Files.notExists(path)) {
                throw new DamagedJournalException(path, "the file is missing");
            }
            throw e;
        }
    }

    /** Reads at least one byte and at most {@code length}. Returns how many, or -1 at the end. */
    int read(long position, byte[] bytes, int offset, int length) throws IOException;

    long length() throws IOException;

    /** Fills an array, with zeros where the file has ended. */
    default void fill(long position, byte[] bytes) throws IOException {
        int filled = 0;
        for (int count;
                filled < bytes.length
                        && (count = read(position + filled, bytes, filled, bytes.length - filled)) > 0; ) {
            filled += count;
        }
        Arrays.fill(bytes, filled, bytes.length, (byte) 0);
    }

    /** A file that is not compressed. */
    record PlainFile(RandomAccessFile file) implements QueueFileBytes {
        @Override
        public int read(long position, byte[] bytes, int offset, int length) throws IOException {
            file.seek(position);
            return file.read(bytes, offset, length);
        }

        @Override
        public long length() throws IOException {
            return file.length();
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
