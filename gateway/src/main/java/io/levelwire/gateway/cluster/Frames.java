package io.levelwire.gateway.cluster;

import io.levelwire.engine.output.OutputSink;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Messages laid end to end, each after its length. */
final class Frames {
    private final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
    private int length;

    /** Shows each message to a sink, and returns how many there were. One that is cut off is shown as far as it goes. */
    static int forEach(DirectBuffer buffer, int offset, int length, OutputSink sink) {
        int count = 0;
        for (int at = offset, end = offset + length; end - at >= Integer.BYTES; count++) {
            int size = buffer.getInt(at, ByteOrder.LITTLE_ENDIAN);
            at += Integer.BYTES;
            size = size < 0 ? end - at : Math.min(size, end - at);
            sink.onOutput(buffer, at, size);
            at += size;
        }
        return count;
    }

    void add(DirectBuffer message, int offset, int size) {
        bytes.putInt(length, size, ByteOrder.LITTLE_ENDIAN);
        length += Integer.BYTES;
        addRaw(message, offset, size);
    }

    /** Adds a piece of other frames. */
    void addRaw(DirectBuffer piece, int offset, int size) {
        bytes.putBytes(length, piece, offset, size);
        length += size;
    }

    DirectBuffer buffer() {
        return bytes;
    }

    int length() {
        return length;
    }

    void clear() {
        length = 0;
    }

    byte[] toBytes() {
        return Arrays.copyOf(bytes.byteArray(), length);
    }
}
