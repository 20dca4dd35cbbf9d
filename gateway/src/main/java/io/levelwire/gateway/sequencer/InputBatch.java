package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.EntryBatch;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import org.agrona.DirectBuffer;

/** Inputs that are journaled together, held until the engine has applied them. Allocates only when it grows. */
final class InputBatch implements JournalEntry {
    private final EntryBatch entries = new EntryBatch();

    /** The input in hand, or -1 before the first. */
    private int current = -1;

    boolean isEmpty() {
        return entries.count() == 0;
    }

    EntryBatch entries() {
        return entries;
    }

    boolean hasNext() {
        return current + 1 < entries.count();
    }

    /** Moves to the next input. After the last it returns false, and is empty. */
    boolean next() {
        if (++current < entries.count()) {
            return true;
        }
        entries.clear();
        current = -1;
        return false;
    }

    /** Applies the input in hand. */
    void applyTo(Engine engine) {
        applyUpTo(engine, current + 1);
    }

    /** Applies the input in hand and, if that is market data, all that follows it unbroken, so that cache misses overlap. */
    void applyRunTo(Engine engine) {
        int end = current + 1;
        if (kind() == EntryKind.MARKET) {
            while (end < entries.count() && entries.kind(end) == EntryKind.MARKET) {
                end++;
            }
        }
        applyUpTo(engine, end);
    }

    /** Returns a copy of an input, counted from 0. */
    JournalEntry copyOf(int entry) {
        return MessageCopy.of(entries.kind(entry), buffer(), entries.offsets()[entry], entries.lengths()[entry]);
    }

    @Override
    public EntryKind kind() {
        return entries.kind(current);
    }

    @Override
    public DirectBuffer buffer() {
        return entries.buffer();
    }

    @Override
    public int offset() {
        return entries.offsets()[current];
    }

    @Override
    public int length() {
        return entries.lengths()[current];
    }

    private void applyUpTo(Engine engine, int end) {

        if (kind() != EntryKind.MARKET) {
            engine.onControl(buffer(), offset(), length());
        } else if (end == current + 1) {
            engine.onMarketData(buffer(), offset(), length());
        } else {
            int first = current;
            current = end - 1;
            engine.onMarketDataBatch(buffer(), entries.offsets(), entries.lengths(), first, end);
        }
    }
}
