package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import java.util.Arrays;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Inputs that are journaled together, held until the engine has applied them. Allocates only when it grows. */
final class InputBatch implements JournalEntry {

    private static final int HEADER = 2 * Integer.BYTES;
    private static final int MARKET = 1;

    private final UnsafeBuffer bytes = new UnsafeBuffer(new byte[256 * 1024]);
    private int limit;

    // The input in hand.
    private int offset;
    private int length;
    private boolean market;

    boolean isEmpty() {
        return limit == 0;
    }

    int size() {
        return limit;
    }

    void add(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        int end = limit + HEADER + length;
        if (end > bytes.capacity()) {
            bytes.wrap(Arrays.copyOf(bytes.byteArray(), 2 * end));
        }
        bytes.putInt(limit, length);
        bytes.putInt(limit + Integer.BYTES, kind == EntryKind.MARKET ? MARKET : 0);
        bytes.putBytes(limit + HEADER, buffer, offset, length);
        limit = end;
    }

    boolean hasNext() {
        return offset + length < limit;
    }

    /** Moves to the next input. After the last it returns false, and is empty. */
    boolean next() {
        int at = offset + length;
        if (at >= limit) {
            limit = 0;
            offset = 0;
            length = 0;
            return false;
        }
        length = bytes.getInt(at);
        market = bytes.getInt(at + Integer.BYTES) == MARKET;
        offset = at + HEADER;
        return true;
    }

    void applyTo(Engine engine) {
        if (market) {
            engine.onMarketData(bytes, offset, length);
        } else {
            engine.onControl(bytes, offset, length);
        }
    }

    @Override
    public EntryKind kind() {
        return market ? EntryKind.MARKET : EntryKind.CONTROL;
    }

    @Override
    public DirectBuffer buffer() {
        return bytes;
    }

    @Override
    public int offset() {
        return offset;
    }

    @Override
    public int length() {
        return length;
    }
}
