package io.levelwire.engine.output;

import io.levelwire.codecs.sbe.DayRangeEncoder;
import io.levelwire.codecs.sbe.GroupSizeEncodingEncoder;
import io.levelwire.codecs.sbe.LevelsEncoder;
import io.levelwire.codecs.sbe.LevelsEncoder.EntriesEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.StampEncoder;
import io.levelwire.codecs.sbe.Trigger;
import io.levelwire.engine.input.Partition;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Writes a {@code Levels} message straight into a byte array, at the offsets of the generated encoder.
 *
 * <p>Hot. The generated encoder writes through {@code Unsafe}, after which the JIT must read every field afresh; that
 * doubles the cost of a level.
 *
 * <pre>
 * [ header | stamp | trigger | group header ][ index | level | decimals | status | flags | traded share | day range ] ...
 * </pre>
 */
final class LevelsMessage {
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, LevelsEncoder.BYTE_ORDER);
    private static final VarHandle INT32 = MethodHandles.byteArrayViewVarHandle(int[].class, LevelsEncoder.BYTE_ORDER);
    private static final VarHandle INT16 =
            MethodHandles.byteArrayViewVarHandle(short[].class, LevelsEncoder.BYTE_ORDER);

    private static final int BLOCK = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int STAMP = BLOCK + LevelsEncoder.stampEncodingOffset();
    private static final int GROUP = BLOCK + LevelsEncoder.BLOCK_LENGTH;
    private static final int FIRST_ENTRY = GROUP + EntriesEncoder.sbeHeaderSize();
    private static final int ENTRY = EntriesEncoder.sbeBlockLength();
    private static final long HEADER = LevelsEncoder.BLOCK_LENGTH
            | (long) LevelsEncoder.TEMPLATE_ID << Byte.SIZE * MessageHeaderEncoder.templateIdEncodingOffset()
            | (long) LevelsEncoder.SCHEMA_ID << Byte.SIZE * MessageHeaderEncoder.schemaIdEncodingOffset()
            | (long) LevelsEncoder.SCHEMA_VERSION << Byte.SIZE * MessageHeaderEncoder.versionEncodingOffset();

    private final byte[] bytes;
    private int count;

    LevelsMessage(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Returns how many levels it holds. */
    int count() {
        return count;
    }

    void add(PublishedLevel level) {
        byte[] out = bytes;
        int entry = FIRST_ENTRY + count++ * ENTRY;
        int day = entry + EntriesEncoder.dayEncodingOffset();
        INT64.set(out, day + DayRangeEncoder.changeEncodingOffset(), level.change());
        INT64.set(out, day + DayRangeEncoder.openEncodingOffset(), level.open);
        INT64.set(out, day + DayRangeEncoder.highEncodingOffset(), level.high);
        INT64.set(out, day + DayRangeEncoder.lowEncodingOffset(), level.low);
        INT64.set(out, entry + EntriesEncoder.indexEncodingOffset(), level.index);
        INT64.set(out, entry + EntriesEncoder.levelEncodingOffset(), level.level());
        out[entry + EntriesEncoder.decimalsEncodingOffset()] = level.decimals;
        out[entry + EntriesEncoder.statusEncodingOffset()] = level.status;
        INT16.set(out, entry + EntriesEncoder.flagsEncodingOffset(), (short) level.flags());
        INT16.set(out, entry + EntriesEncoder.tradedShareEncodingOffset(), (short) level.tradedShare());
    }

    /** Writes all that stands before the levels, and returns the message's length. The next level begins a new one. */
    int finish(long sequence, long input, long timeNs, int run, Partition partition, Trigger trigger) {
        byte[] out = bytes;
        INT64.set(out, 0, HEADER);
        INT64.set(out, STAMP + StampEncoder.sequenceEncodingOffset(), sequence);
        INT64.set(out, STAMP + StampEncoder.inputEncodingOffset(), input);
        INT64.set(out, STAMP + StampEncoder.timeEncodingOffset(), timeNs);
        INT32.set(out, STAMP + StampEncoder.runEncodingOffset(), run);
        out[STAMP + StampEncoder.partitionEncodingOffset()] = (byte) partition.number();
        out[STAMP + StampEncoder.partitionsEncodingOffset()] = (byte) partition.count();
        out[BLOCK + LevelsEncoder.triggerEncodingOffset()] = (byte) trigger.value();
        INT16.set(out, GROUP + GroupSizeEncodingEncoder.blockLengthEncodingOffset(), (short) ENTRY);
        INT16.set(out, GROUP + GroupSizeEncodingEncoder.numInGroupEncodingOffset(), (short) count);
        int length = FIRST_ENTRY + count * ENTRY;
        count = 0;
        return length;
    }
}
