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
    private static final VarHandle INT32 = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.nativeOrder());
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[INITIAL_BYTES]);
    private final UnsafeBuffer tag = new UnsafeBuffer(new byte[Integer.BYTES]);
    private int[] offsets = new int[INITIAL_ENTRIES];
    private int[] lengths = new int[INITIAL_ENTRIES];
    private byte[] kinds = new byte[INITIAL_ENTRIES];
    private int count;
    private int bytes;

    /** Copies a message to the end. */
    public void add(EntryKind kind, DirectBuffer message, int offset, int length) {
        makeRoom(1, Integer.BYTES + length);
        int start = RecordFormat.putTag(buffer, bytes, kind.code, length);
        copy(message, offset, start, length);
        offsets[count] = start;
        lengths[count] = length;
        kinds[count++] = (byte) kind.code;
        bytes = start + length;
    }

    /**
     * Copies several messages of one length, which lie at even distances in an array.
     *
     * @param messages with {@link #SHORT_BYTES} to spare after the last
     */
    public void addAll(EntryKind kind, byte[] messages, int offset, int length, int stride, int added) {
        int entryBytes = RecordFormat.putTag(tag, 0, kind.code, length) + length;
        makeRoom(added, added * entryBytes + SHORT_BYTES);
        int tagWord = tag.getInt(0);
        byte[] target = buffer.byteArray();
        int[] starts = offsets;
        int end = bytes;
        for (int entry = count, last = count + added, from = offset; entry != last; entry++, from += stride) {
            INT32.set(target, end, tagWord);
            end += entryBytes;
            starts[entry] = end - length;
            copy(messages, from, target, end - length, length);
        }
        Arrays.fill(lengths, count, count + added, length);
        Arrays.fill(kinds, count, count + added, (byte) kind.code);
        count += added;
        bytes = end;
    }

    public void clear() {
        count = 0;
        bytes = 0;
    }

    /** Empties it, and gives back the memory of its messages. */
    public void release() {
        clear();
        buffer.wrap(new byte[0]);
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

    /** A fixed number of words is fastest. The next entry replaces what is too much. */
    private static void copy(byte[] source, int from, byte[] target, int to, int length) {
        if (length > SHORT_BYTES) {
            System.arraycopy(source, from, target, to, length);
            return;
        }
        for (int at = SHORT_BYTES - Long.BYTES; at >= 0; at -= Long.BYTES) {
            INT64.set(target, to + at, (long) INT64.get(source, from + at));
        }
    }

    private void makeRoom(int moreEntries, int moreBytes) {
        if (moreBytes > buffer.capacity() - bytes) {
            buffer.wrap(Arrays.copyOf(buffer.byteArray(), Math.multiplyExact(2, Math.addExact(bytes, moreBytes))));
        }
        if (moreEntries > offsets.length - count) {
            offsets = Arrays.copyOf(offsets, 2 * (count + moreEntries));
            lengths = Arrays.copyOf(lengths, offsets.length);
            kinds = Arrays.copyOf(kinds, offsets.length);
        }
    }
}
