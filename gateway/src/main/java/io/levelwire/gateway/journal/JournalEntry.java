package io.levelwire.gateway.journal;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import org.agrona.DirectBuffer;

/** One journaled message. Its bytes are valid until its reader moves to the next entry. */
public interface JournalEntry {
    EntryKind kind();

    DirectBuffer buffer();

    int offset();

    int length();

    /** Returns its template, or 0 if it has no header of this schema. */
    default int templateId() {
        return length() >= MessageHeaderDecoder.ENCODED_LENGTH
                        && header(MessageHeaderDecoder.schemaIdEncodingOffset()) == MessageHeaderDecoder.SCHEMA_ID
                ? header(MessageHeaderDecoder.templateIdEncodingOffset())
                : 0;
    }

    /** Returns a copy of the message. */
    default byte[] bytes() {
        byte[] bytes = new byte[length()];
        buffer().getBytes(offset(), bytes);
        return bytes;
    }

    private int header(int field) {
        return Short.toUnsignedInt(buffer().getShort(offset() + field, MessageHeaderDecoder.BYTE_ORDER));
    }
}
