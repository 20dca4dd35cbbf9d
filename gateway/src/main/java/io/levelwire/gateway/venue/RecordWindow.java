package io.levelwire.gateway.venue;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Buffers a venue's own file format, so that each record can be read in place. Not thread-safe. */
public final class RecordWindow {
    /** The most bytes that can be required at once. */
    public static final int CAPACITY = 1 << 17;

    private final InputStream in;
    private final byte[] bytes = new byte[CAPACITY];
    private final UnsafeBuffer buffer = new UnsafeBuffer(bytes);
    private int position;
    private int end;

    public RecordWindow(InputStream in) {
        this.in = in;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    public boolean isAtEnd() throws IOException {
        return !fill(1);
    }

    /** Returns where the next bytes are in the buffer, without consuming them. Earlier offsets are no longer valid. */
    public int peek(int length) throws IOException {
        if (!fill(length)) {
            throw new EOFException("the file ends within a record");
        }
        return position;
    }

    /** Consumes the next bytes, and returns where they are in the buffer. Earlier offsets are no longer valid. */
    public int take(int length) throws IOException {
        int at = peek(length);
        position += length;
        return at;
    }

    private boolean fill(int length) throws IOException {
        if (end - position < length) {
            System.arraycopy(bytes, position, bytes, 0, end - position);
            end -= position;
            position = 0;
            while (end < length) {
                int read = in.read(bytes, end, bytes.length - end);
                if (read <= 0) {
                    return false;
                }
                end += read;
            }
        }
        return true;
    }
}
