package io.levelwire.engine.input;

import java.nio.ByteOrder;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Messages laid end to end, each after its length. */
public final class MessageFrames {
    private final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
    private int length;

    /** Takes one message, which is valid during the call only. */
    @FunctionalInterface
    public interface Handler {
        void onMessage(DirectBuffer buffer, int offset, int length);
    }

    /** Shows each message to a handler, and returns how many there were. One that is cut off is shown as far as it goes. */
    public static int forEach(DirectBuffer buffer, int offset, int length, Handler handler) {
        int count = 0;
        for (int at = offset, end = offset + length; end - at >= Integer.BYTES; count++) {
            int size = buffer.getInt(at, ByteOrder.LITTLE_ENDIAN);
            at += Integer.BYTES;
            size = size < 0 ? end - at : Math.min(size, end - at);
            handler.onMessage(buffer, at, size);
            at += size;
        }
        return count;
    }

    public void add(DirectBuffer message, int offset, int size) {
        bytes.putInt(length, size, ByteOrder.LITTLE_ENDIAN);
        length += Integer.BYTES;
        addRaw(message, offset, size);
    }

    /** Adds a piece of other frames. */
    public void addRaw(DirectBuffer piece, int offset, int size) {
        bytes.putBytes(length, piece, offset, size);
        length += size;
    }

    public DirectBuffer buffer() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public void clear() {
        length = 0;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes.byteArray(), length);
    }
}
