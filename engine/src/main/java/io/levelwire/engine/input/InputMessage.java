package io.levelwire.engine.input;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.engine.version.SchemaLayout;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageDecoderFlyweight;

/** An untrusted message, fenced so that no decoder can read past its end. For everything but ticks. */
public final class InputMessage {
    private final UnsafeBuffer bytes;
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();

    private final SchemaLayout known;

    /** Fences a message that is to be read in the latest schema. */
    public InputMessage(DirectBuffer buffer, int offset, int length) {
        this(buffer, offset, length, SchemaLayout.LATEST);
    }

    /** Fences a message, and refuses it if it has no header of this schema. Fields later than {@code known} read as null. */
    public InputMessage(DirectBuffer buffer, int offset, int length, SchemaLayout known) {
        this.known = known;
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

    /** Returns the layout in which it is read. */
    public SchemaLayout layout() {
        return known.reading(header.version());
    }

    /** Fences a message that this one holds. */
    public InputMessage nested(DirectBuffer message) {
        return new InputMessage(message, 0, message.capacity(), known);
    }

    /** Decodes the whole message with a function that changes nothing, so that a fault leaves no trace. */
    public <D extends MessageDecoderFlyweight, T> T read(D decoder, Function<D, T> reader) {
        if (header.templateId() != decoder.sbeTemplateId()) {
            throw new RefusalException(RefusalReason.UNKNOWN_MESSAGE, "unexpected template " + header.templateId());
        }
        if (!layout().has(templateId())) {
            throw unknownTemplate();
        }
        int headerLength = MessageHeaderDecoder.ENCODED_LENGTH;
        if (header.blockLength() < layout().blockLength(templateId())
                || headerLength + header.blockLength() > bytes.capacity()) {
            throw truncated();
        }
        T result;
        try {
            decoder.wrap(bytes, headerLength, header.blockLength(), layout().version());
            result = reader.apply(decoder);
        } catch (IndexOutOfBoundsException e) {
            throw truncated();
        }
        int unread = bytes.capacity() - decoder.limit();
        if (unread < 0 || (unread > 0 && header.version() <= known.version())) {
            throw new RefusalException(RefusalReason.MALFORMED, "the message's length is not what its content says");
        }
        return result;
    }

    public RefusalException unknownTemplate() {
        return new RefusalException(RefusalReason.UNKNOWN_MESSAGE, "unknown template " + templateId());
    }

    private static RefusalException truncated() {
        return new RefusalException(RefusalReason.MALFORMED, "the message is truncated");
    }
}
