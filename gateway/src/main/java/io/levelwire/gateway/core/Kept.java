package io.levelwire.gateway.core;

import io.levelwire.engine.input.Input;
import io.levelwire.gateway.journal.Entry;
import io.levelwire.gateway.journal.EntryKind;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A message that has been copied, and so stays valid. */
public record Kept(EntryKind kind, DirectBuffer buffer) implements Entry {
    public Kept(EntryKind kind, byte[] message) {
        this(kind, new UnsafeBuffer(message));
    }

    public static Kept of(Entry entry) {
        return new Kept(entry.kind(), entry.bytes());
    }

    public static Kept of(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        byte[] message = new byte[length];
        buffer.getBytes(offset, message);
        return new Kept(kind, message);
    }

    public static Kept of(Input input) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        return of(EntryKind.CONTROL, buffer, 0, input.encode(buffer));
    }

    @Override
    public int offset() {
        return 0;
    }

    @Override
    public int length() {
        return buffer.capacity();
    }
}
