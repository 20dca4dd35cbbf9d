package io.levelwire.gateway.journal;

import java.nio.ByteOrder;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/**
 * The engine's counts and time before a record of inputs. Inputs carry no numbers, so a reader that seeks into a journal
 * counts on from one of these.
 */
public record SeekMarker(long inputs, long outputs, long timeNs, boolean feedTime) {
    static final int BYTES = 3 * Long.BYTES + 1;

    static void put(MutableDirectBuffer buffer, int offset, long inputs, long outputs, long timeNs, boolean feedTime) {
        buffer.putLong(offset, inputs, ByteOrder.LITTLE_ENDIAN);
        buffer.putLong(offset + Long.BYTES, outputs, ByteOrder.LITTLE_ENDIAN);
        buffer.putLong(offset + 2 * Long.BYTES, timeNs, ByteOrder.LITTLE_ENDIAN);
        buffer.putByte(offset + 3 * Long.BYTES, (byte) (feedTime ? 1 : 0));
    }

    static SeekMarker get(DirectBuffer buffer, int offset) {
        return new SeekMarker(
                buffer.getLong(offset, ByteOrder.LITTLE_ENDIAN),
                buffer.getLong(offset + Long.BYTES, ByteOrder.LITTLE_ENDIAN),
                buffer.getLong(offset + 2 * Long.BYTES, ByteOrder.LITTLE_ENDIAN),
                buffer.getByte(offset + 3 * Long.BYTES) != 0);
    }
}
