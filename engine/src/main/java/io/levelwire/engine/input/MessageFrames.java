package io.levelwire.engine.input;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Length-prefixed framing: messages end to end, each after its length as a little-endian 32-bit integer. */
public final class MessageFrames {
    private final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
    private int length;

    /** Takes one message, which is valid during the call only. */
    @FunctionalInterface
    public interface Handler {
        void onMessage(DirectBuffer buffer, int offset, int length);
    }

    /** Passes each message to a handler, and returns their count. A truncated one is passed as far as it goes. */
    public static int forEach(DirectBuffer buffer, int offset, int length, Handler handler) {
        int count = 0;
        for (int at = offset, end = offset + length; end - at >= Integer.BYTES; count++) {
            int size = lengthPrefix(buffer, at);
            at += Integer.BYTES;
            size = size < 0 ? end - at : Math.min(size, end - at);
            handler.onMessage(buffer, at, size);
            at += size;
        }
        return count;
    }

    /** Returns a copy of each message, or throws {@link IndexOutOfBoundsException} if a frame is truncated. */
    public static List<byte[]> split(DirectBuffer buffer, int offset, int length) {
        List<byte[]> messages = new ArrayList<>();
        for (int at = offset, end = offset + length; at < end; ) {
            int size = lengthPrefix(buffer, Objects.checkFromIndexSize(at, Integer.BYTES, end));
            at = Objects.checkFromIndexSize(at + Integer.BYTES, size, end);
            byte[] message = new byte[size];
            buffer.getBytes(at, message);
            messages.add(message);
            at += size;
        }
        return messages;
    }

    public void add(DirectBuffer message, int offset, int size) {
        bytes.putInt(length, size, ByteOrder.LITTLE_ENDIAN);
        length += Integer.BYTES;
        addRaw(message, offset, size);
    }

    /** Appends bytes that are already framed, which may end in mid-frame. */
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

    private static int lengthPrefix(DirectBuffer buffer, int offset) {
        return buffer.getInt(offset, ByteOrder.LITTLE_ENDIAN);
    }
}
