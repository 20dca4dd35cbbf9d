package io.levelwire.gateway.journal;

import java.io.IOException;
import java.nio.file.Path;
import org.agrona.BitUtil;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A copy of part of a file. It is read and not mapped, so a file that is cut short cannot raise a SIGBUS. */
final class FileWindow implements AutoCloseable {
    private static final int MIN_READ_BYTES = 1 << 10;
    private static final int MAX_READ_BYTES = 128 << 10;

    private final QueueFileBytes file;
    private byte[] bytes = new byte[MIN_READ_BYTES];
    private final UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    private long start;
    private int filled;
    private int readBytes = MIN_READ_BYTES;

    FileWindow(Path path) throws IOException {
        file = QueueFileBytes.open(path);
    }

    /** Brings a range of the file into the buffer. Returns its offset there, or -1 if the file ends too soon. */
    int load(long position, int length) throws IOException {
        if (position >= start && position - start <= filled - length) {
            return (int) (position - start);
        }
        int wanted = Math.max(length, readBytes);
        if (wanted > bytes.length) {
            bytes = new byte[BitUtil.findNextPositivePowerOfTwo(wanted)];
            buffer.wrap(bytes);
        }
        // Reads start small and grow, so that polling a live journal is cheap and a long replay is too.
        readBytes = Math.min(2 * readBytes, MAX_READ_BYTES);
        start = position;
        filled = 0;

        while (filled < length) {
            int count = file.read(position + filled, bytes, filled, wanted - filled);
            if (count < 0) {
                return -1;
            }
            filled += count;
        }
        return 0;
    }

    /** Makes the next load read the file again. */
    void invalidate() {
        filled = 0;
        readBytes = MIN_READ_BYTES;
    }

    DirectBuffer buffer() {
        return buffer;
    }

    byte[] bytes() {
        return bytes;
    }

    long fileBytes() throws IOException {
        return file.length();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
