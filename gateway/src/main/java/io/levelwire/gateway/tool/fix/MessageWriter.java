package io.levelwire.gateway.tool.fix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.paritytrading.philadelphia.FIXConfig;
import com.paritytrading.philadelphia.FIXConnection;
import com.paritytrading.philadelphia.FIXMessage;
import com.paritytrading.philadelphia.FIXVersion;
import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.GatheringByteChannel;

/**
 * Encodes one message at a time, for any client. Philadelphia spins until its channel has taken a message, so that channel is
 * a buffer and never a socket.
 */
final class MessageWriter {
    static final String COMP_ID = "LEVELWIRE";
    private static final int MAX_FIELDS = 512;
    private static final int VALUE_CAPACITY = MessageReader.MAX_VALUE_BYTES + 2;

    private final ByteBuffer encoded = ByteBuffer.allocate(MAX_FIELDS * (VALUE_CAPACITY + 8));
    private final FIXMessage message = new FIXMessage(MAX_FIELDS, VALUE_CAPACITY);
    private final FIXConnection encoder;

    MessageWriter() {
        FIXConfig config = FIXConfig.newBuilder()
                .setVersion(FIXVersion.FIX_4_4)
                .setSenderCompID(COMP_ID)
                .setTxBufferCapacity(encoded.capacity())
                .build();
        encoder = new FIXConnection(
                Channels.newChannel(InputStream.nullInputStream()),
                new BufferChannel(encoded),
                config,
                received -> {},
                System.currentTimeMillis());
    }

    void setTime(long epochMs) {
        encoder.setCurrentTimeMillis(epochMs);
    }

    String timestamp() {
        return encoder.getCurrentTimestamp().toString();
    }

    MessageWriter begin(char type, String target, long sequence) {
        encoder.setTargetCompID(target);
        encoder.setOutMsgSeqNum(sequence);
        encoder.prepare(message, type);
        return this;
    }

    MessageWriter number(int tag, long value) {
        message.addField(tag).setInt(value);
        return this;
    }

    MessageWriter code(int tag, char value) {
        message.addField(tag).setChar(value);
        return this;
    }

    /** Adds a value that holds no delimiter: one that was made here, or read from a client's field. */
    MessageWriter value(int tag, String bytes) {
        message.addField(tag).setString(bytes);
        return this;
    }

    /** Adds any text as UTF-8, cut to fit and with control characters escaped. Empty text adds no field. */
    MessageWriter text(int tag, String text) {
        byte[] bytes = SafeText.of(text).getBytes(UTF_8);
        int length = Math.min(bytes.length, MessageReader.MAX_VALUE_BYTES);
        while (length < bytes.length && (bytes[length] & 0xc0) == 0x80) {
            length--;
        }
        return length == 0 ? this : value(tag, new String(bytes, 0, length, ISO_8859_1));
    }

    /** Returns the message's bytes, which are valid until the next call. */
    ByteBuffer finish() {
        encoded.clear();
        try {
            encoder.send(message);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return encoded.flip();
    }

    private record BufferChannel(ByteBuffer target) implements GatheringByteChannel {
        @Override
        public long write(ByteBuffer[] sources, int offset, int length) {
            long written = 0;
            for (int i = offset; i < offset + length; i++) {
                written += write(sources[i]);
            }
            return written;
        }

        @Override
        public long write(ByteBuffer[] sources) {
            return write(sources, 0, sources.length);
        }

        @Override
        public int write(ByteBuffer source) {
            int length = source.remaining();
            target.put(source);
            return length;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }
}
