package io.levelwire.gateway.sequencer;

import io.levelwire.engine.input.Input;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** A copy of a message, which stays valid after its source buffer is reused. */
public record MessageCopy(EntryKind kind, DirectBuffer buffer) implements JournalEntry {
    public MessageCopy(EntryKind kind, byte[] message) {
        this(kind, new UnsafeBuffer(message));
    }

    public static MessageCopy of(JournalEntry entry) {
        return new MessageCopy(entry.kind(), entry.bytes());
    }

    public static MessageCopy of(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        byte[] message = new byte[length];
        buffer.getBytes(offset, message);
        return new MessageCopy(kind, message);
    }

    public static MessageCopy of(Input input) {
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
