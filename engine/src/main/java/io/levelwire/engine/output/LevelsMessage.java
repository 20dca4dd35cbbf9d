package io.levelwire.engine.output;

import io.levelwire.codecs.sbe.DayRangeEncoder;
import io.levelwire.codecs.sbe.GroupSizeEncodingEncoder;
import io.levelwire.codecs.sbe.LevelsEncoder;
import io.levelwire.codecs.sbe.LevelsEncoder.EntriesEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.StampEncoder;
import io.levelwire.codecs.sbe.Status;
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
public final class LevelsMessage {
    /** The length of one level. */
    public static final int ENTRY = EntriesEncoder.sbeBlockLength();

    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, LevelsEncoder.BYTE_ORDER);
    private static final VarHandle INT32 = MethodHandles.byteArrayViewVarHandle(int[].class, LevelsEncoder.BYTE_ORDER);
    private static final VarHandle INT16 =
            MethodHandles.byteArrayViewVarHandle(short[].class, LevelsEncoder.BYTE_ORDER);

    private static final int BLOCK = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int STAMP = BLOCK + LevelsEncoder.stampEncodingOffset();
    private static final int GROUP = BLOCK + LevelsEncoder.BLOCK_LENGTH;
    private static final int FIRST_ENTRY = GROUP + EntriesEncoder.sbeHeaderSize();

    private static final long HEADER = LevelsEncoder.BLOCK_LENGTH
            | (long) LevelsEncoder.TEMPLATE_ID << (Byte.SIZE * MessageHeaderEncoder.templateIdEncodingOffset())
            | (long) LevelsEncoder.SCHEMA_ID << (Byte.SIZE * MessageHeaderEncoder.schemaIdEncodingOffset())
            | (long) LevelsEncoder.SCHEMA_VERSION << (Byte.SIZE * MessageHeaderEncoder.versionEncodingOffset());

    public final byte[] bytes;

    /** Where the next level goes. */
    public int end = FIRST_ENTRY;

    /** Where the last level ends in a message that is full. */
    public int limit;

    LevelsMessage(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Writes the level in a row of a {@link SeriesTable}. */
    public static void put(byte[] out, int entry, long[] cells, int row) {
        int day = entry + EntriesEncoder.dayEncodingOffset();
        long change = PublishedLevel.change(cells[row + SeriesTable.LEVEL], cells[row + SeriesTable.PREVIOUS_CLOSE]);
        INT64.set(out, day + DayRangeEncoder.changeEncodingOffset(), change);
        INT64.set(out, entry + EntriesEncoder.indexEncodingOffset(), cells[row + SeriesTable.KEY]);
        INT64.set(out, entry + EntriesEncoder.levelEncodingOffset(), cells[row + SeriesTable.LEVEL]);
        // Four short fields in one write, whose last bytes the next write replaces.
        INT64.set(out, entry + EntriesEncoder.decimalsEncodingOffset(), cells[row + SeriesTable.STATUS_FIELDS]);
        INT64.set(out, day + DayRangeEncoder.openEncodingOffset(), cells[row + SeriesTable.OPEN]);
        INT64.set(out, day + DayRangeEncoder.highEncodingOffset(), cells[row + SeriesTable.HIGH]);
        INT64.set(out, day + DayRangeEncoder.lowEncodingOffset(), cells[row + SeriesTable.LOW]);
    }

    /** Returns the fields between an entry's level and its day range, as one number. */
    static long statusFields(int decimals, Status status, int flags, int tradedShare) {
        return decimals
                | shifted(status.value(), EntriesEncoder.statusEncodingOffset())
                | shifted(flags, EntriesEncoder.flagsEncodingOffset())
                | shifted(tradedShare, EntriesEncoder.tradedShareEncodingOffset());
    }

    void setCapacity(int levels) {
        limit = FIRST_ENTRY + levels * ENTRY;
    }

    boolean isEmpty() {
        return end == FIRST_ENTRY;
    }

    void add(PublishedLevel level) {
        put(bytes, end, level.table.cells, level.row);
        end += ENTRY;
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
        INT16.set(out, GROUP + GroupSizeEncodingEncoder.numInGroupEncodingOffset(), (short)
                ((end - FIRST_ENTRY) / ENTRY));
        int length = end;
        end = FIRST_ENTRY;
        return length;
    }

    private static long shifted(long value, int offset) {
        return value << (Byte.SIZE * (offset - EntriesEncoder.decimalsEncodingOffset()));
    }
}
