package io.levelwire.gateway.journal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Messages laid out as a record holds them, each after its tag, so that a writer takes them all in one copy while their
 * owner goes on reading them here. Allocates only when it grows.
 */
public final class EntryBatch {
    /** The length up to which a message is copied word by word. A trade and a quote are shorter. */
    public static final int SHORT_BYTES = 56;

    private static final int INITIAL_BYTES = 2_200_000;
    private static final int INITIAL_ENTRIES = 50_000;
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[INITIAL_BYTES]);
    private int[] offsets = new int[INITIAL_ENTRIES];
    private int[] lengths = new int[INITIAL_ENTRIES];
    private byte[] kinds = new byte[INITIAL_ENTRIES];
    private int count;
    private int bytes;

    /** Copies a message to the end. */
    public void add(EntryKind kind, DirectBuffer message, int offset, int length) {
        if (count == offsets.length || length > buffer.capacity() - bytes - Integer.BYTES) {
            grow(length);
        }
        int start = RecordFormat.putTag(buffer, bytes, kind.code, length);
        copy(message, offset, start, length);
        noteEntry(kind, start, length);
    }

    /** Does the same from an array that has {@link #SHORT_BYTES} to spare after the message. */
    public void add(EntryKind kind, byte[] message, int offset, int length) {
        if (count == offsets.length || length + SHORT_BYTES > buffer.capacity() - bytes - Integer.BYTES) {
            grow(length + SHORT_BYTES);
        }
        int start = RecordFormat.putTag(buffer, bytes, kind.code, length);
        byte[] target = buffer.byteArray();
        if (length > SHORT_BYTES) {
            System.arraycopy(message, offset, target, start, length);
        } else {
            // A fixed number of words is fastest. The next entry replaces what is too much.
            for (int at = 0; at < SHORT_BYTES; at += Long.BYTES) {
                INT64.set(target, start + at, (long) INT64.get(message, offset + at));
            }
        }
        noteEntry(kind, start, length);
    }

    public void clear() {
        count = 0;
        bytes = 0;
    }

    public int count() {
        return count;
    }

    /** Returns the size of the messages and their tags. */
    public int bytes() {
        return bytes;
    }

    public DirectBuffer buffer() {
        return buffer;
    }

    public EntryKind kind(int entry) {
        return Objects.requireNonNull(EntryKind.of(kinds[entry]));
    }

    /** Returns where each message starts. The array is the batch's own, and valid until the next {@link #add}. */
    public int[] offsets() {
        return offsets;
    }

    /** Returns the length of each message, likewise. */
    public int[] lengths() {
        return lengths;
    }

    /** For a tick, a few words cost less than the call of a general copy. The last word may overlap the one before. */
    private void copy(DirectBuffer message, int offset, int start, int length) {
        if (length < Long.BYTES || length > SHORT_BYTES) {
            buffer.putBytes(start, message, offset, length);
            return;
        }
        int last = length - Long.BYTES;
        for (int at = 0; at < last; at += Long.BYTES) {
            buffer.putLong(start + at, message.getLong(offset + at));
        }
        buffer.putLong(start + last, message.getLong(offset + last));
    }

    private void grow(int length) {
        int needed = Math.addExact(bytes + Integer.BYTES, length);
        if (needed > buffer.capacity()) {
            buffer.wrap(Arrays.copyOf(buffer.byteArray(), Math.multiplyExact(2, needed)));
        }
        if (count == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * count);
            lengths = Arrays.copyOf(lengths, 2 * count);
            kinds = Arrays.copyOf(kinds, 2 * count);
        }
    }

    private void noteEntry(EntryKind kind, int start, int length) {
        offsets[count] = start;
        lengths[count] = length;
        kinds[count++] = (byte) kind.code;
        bytes = start + length;
    }
}
