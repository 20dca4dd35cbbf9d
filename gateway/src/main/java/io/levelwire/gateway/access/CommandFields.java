package io.levelwire.gateway.access;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.OperatorCommandDecoder;
import io.levelwire.codecs.sbe.OperatorCommandEncoder;
import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** The fields of an encoded control message that authentication reads or sets. */
final class CommandFields {
    private static final int BODY = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int SENDER = BODY + OperatorCommandDecoder.senderEncodingOffset();

    private CommandFields() {}

    /** Returns a message's template, or -1 if it is too short to have one. */
    static int template(DirectBuffer buffer, int offset, int length) {
        return length < BODY
                ? -1
                : new MessageHeaderDecoder().wrap(buffer, offset).templateId();
    }

    /** Returns the correlation id, with which a control message begins, or 0. */
    static long request(DirectBuffer buffer, int offset, int length) {
        return length < BODY + Long.BYTES ? 0 : buffer.getLong(offset + BODY, ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns a copy of a message. If it is a command, its sender is the given one. */
    static UnsafeBuffer withSender(DirectBuffer buffer, int offset, int length, String sender) {
        UnsafeBuffer copy = new UnsafeBuffer(new byte[length]);
        copy.putBytes(0, buffer, offset, length);
        if (template(copy, 0, length) == OperatorCommandDecoder.TEMPLATE_ID
                && length >= SENDER + OperatorCommandDecoder.senderLength()) {
            new OperatorCommandEncoder().wrap(copy, BODY).sender(sender);
        }
        return copy;
    }
}
