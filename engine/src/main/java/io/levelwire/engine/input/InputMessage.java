package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;

/** An untrusted message, fenced so that no decoder can read past its end. For everything but ticks. */
public final class InputMessage {
    private final UnsafeBuffer bytes;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    /** Fences a message, and refuses it if it has no header of this schema. */
    public InputMessage(DirectBuffer buffer, int offset, int length) {
        if (length < MessageHeaderDecoder.ENCODED_LENGTH) {
            throw truncated();
        }
        bytes = new UnsafeBuffer(buffer, offset, length);
        if (header.wrap(bytes, 0).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            throw new RefusalException(RefusalReason.UNKNOWN_MESSAGE, "the message is of another schema");
        }
    }

    public int templateId() {
        return header.templateId();
    }

    /** Decodes the whole message with a function that changes nothing, so that a fault leaves no trace. */
    public <D extends MessageDecoderFlyweight, T> T read(D decoder, Function<D, T> reader) {
        if (header.templateId() != decoder.sbeTemplateId()) {
            throw new RefusalException(RefusalReason.UNKNOWN_MESSAGE, "unexpected template " + header.templateId());
        }
        int headerLength = MessageHeaderDecoder.ENCODED_LENGTH;
        if (header.blockLength() < decoder.sbeBlockLength() || headerLength + header.blockLength() > bytes.capacity()) {
            throw truncated();
        }
        T result;
        try {
            decoder.wrap(bytes, headerLength, header.blockLength(), header.version());
            result = reader.apply(decoder);
        } catch (IndexOutOfBoundsException e) {
            throw truncated();
        }
        int unread = bytes.capacity() - decoder.limit();
        if (unread < 0 || (unread > 0 && header.version() <= MessageHeaderDecoder.SCHEMA_VERSION)) {
            throw new RefusalException(RefusalReason.MALFORMED, "the message's length is not what its content says");
        }
        return result;
    }

    private static RefusalException truncated() {
        return new RefusalException(RefusalReason.MALFORMED, "the message is truncated");
    }
}
