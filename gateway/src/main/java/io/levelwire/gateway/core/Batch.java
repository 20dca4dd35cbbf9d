package io.levelwire.gateway.core;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.EntryKind;
import java.util.Arrays;
import java.util.function.LongPredicate;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Inputs that are journaled together, held until the engine has applied them. Allocates only when it grows. */
final class Batch {
    static final LongPredicate NO_SKIPS = input -> false;

    private static final int HEADER = 2 * Integer.BYTES;
    private static final int MARKET = 1;

    private final UnsafeBuffer bytes = new UnsafeBuffer(new byte[256 * 1024]);
    private int limit;

    boolean isEmpty() {
        return limit == 0;
    }

    int bytes() {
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

    /** Applies the inputs in order, but for those that a predicate on their number deals with, and empties the batch. */
    void drainTo(Engine engine, LongPredicate skips) {
        for (int at = 0; at < limit; at += HEADER + bytes.getInt(at)) {
            engine.prefetch(bytes, at + HEADER, bytes.getInt(at));
        }
        for (int at = 0; at < limit; ) {
            int length = bytes.getInt(at);
            boolean market = bytes.getInt(at + Integer.BYTES) == MARKET;
            int offset = at + HEADER;
            at = offset + length;
            if (skips.test(engine.inputCount() + 1)) {
                continue;
            }
            if (market) {
                engine.onMarketData(bytes, offset, length);
            } else {
                engine.onControl(bytes, offset, length);
            }
        }
        limit = 0;
    }
}
