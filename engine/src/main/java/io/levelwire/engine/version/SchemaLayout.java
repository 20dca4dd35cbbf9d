package io.levelwire.engine.version;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.levelwire.codecs.sbe.GroupSizeEncodingDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.agrona.DirectBuffer;
import org.agrona.MutableDirectBuffer;

/** The lengths of the messages in one version of the schema. Nothing here allocates. */
public final class SchemaLayout {
    private static final int HEADER = MessageHeaderDecoder.ENCODED_LENGTH;
    private static final int GROUP_HEADER = GroupSizeEncodingDecoder.ENCODED_LENGTH;
    private static final int TEMPLATES = 256;

    // Places in a row of the schema's table.
    private static final int BLOCK = 1;
    private static final int FIRST_PART = 2;

    private static final SchemaLayout[] VERSIONS = IntStream.range(0, SchemaTable.VERSIONS.length)
            .mapToObj(SchemaLayout::new)
            .toArray(SchemaLayout[]::new);

    /** That of the generated codecs. */
    public static final SchemaLayout LATEST = VERSIONS[VERSIONS.length - 1];

    private final int version;
    private final int[][] rows = new int[TEMPLATES][0];
    private final boolean[] isAsLatest = new boolean[TEMPLATES];

    private SchemaLayout(int version) {
        this.version = version;
        for (int[] row : SchemaTable.VERSIONS[version]) {
            rows[row[0]] = row;
        }
        for (int[] row : SchemaTable.VERSIONS[SchemaTable.VERSIONS.length - 1]) {
            isAsLatest[row[0]] = Arrays.equals(row, rows[row[0]]) && row[row.length - 1] != SchemaTable.NESTED;
        }
    }

    public static SchemaLayout of(int version) {
        return VERSIONS[version];
    }

    /** Returns the layout in which a reader of this version takes a message of any version: the earlier of the two. */
    public SchemaLayout reading(int messageVersion) {
        return messageVersion >= version ? this : VERSIONS[messageVersion];
    }

    public int version() {
        return version;
    }

    public boolean has(int template) {
        return template < TEMPLATES && rows[template].length > 0;
    }

    public int blockLength(int template) {
        return rows[template][BLOCK];
    }

    /** Returns the length of an entry of a message's first group. */
    public int entryLength(int template) {
        return rows[template][FIRST_PART];
    }

    /** Returns how many entries of its one group a message can hold. */
    public int entriesThatFit(int template) {
        return (Streams.MAX_MESSAGE_LENGTH - HEADER - blockLength(template) - GROUP_HEADER) / entryLength(template);
    }

    /** Rewrites a message that the generated encoders put at a buffer's start in this version, and returns its length. */
    public int downgrade(MutableDirectBuffer buffer, int length) {
        if (this == LATEST) {
            return length;
        }
        if (isAsLatest[uint16(buffer, MessageHeaderDecoder.templateIdEncodingOffset())]) {
            putUint16(buffer, MessageHeaderDecoder.versionEncodingOffset(), version);
            return length;
        }
        return copy(buffer, 0, 0);
    }

    /** Copies what this version has of a message to the same place or an earlier one, and returns where the copy ends. */
    private int copy(MutableDirectBuffer buffer, int source, int target) {
        int[] row = rows[uint16(buffer, source + MessageHeaderDecoder.templateIdEncodingOffset())];
        int from = source + HEADER + uint16(buffer, source);
        int to = move(buffer, source, target, HEADER + row[BLOCK]);
        putUint16(buffer, target, row[BLOCK]);
        putUint16(buffer, target + MessageHeaderDecoder.versionEncodingOffset(), version);
        for (int part = FIRST_PART; part < row.length; part++) {
            int length = uint16(buffer, from);
            if (row[part] == SchemaTable.NESTED) {
                int end = copy(buffer, from + Short.BYTES, to + Short.BYTES);
                putUint16(buffer, to, end - to - Short.BYTES);
                from += Short.BYTES + length;
                to = end;
            } else if (row[part] < 0) {
                int bytes = row[part] == SchemaTable.DATA
                        ? Short.BYTES + length
                        : Integer.BYTES + buffer.getInt(from, LITTLE_ENDIAN);
                to = move(buffer, from, to, bytes);
                from += bytes;
            } else {
                int entries = uint16(buffer, from + Short.BYTES);
                putUint16(buffer, to, row[part]);
                putUint16(buffer, to + Short.BYTES, entries);
                for (from += GROUP_HEADER, to += GROUP_HEADER; entries > 0; entries--, from += length) {
                    to = move(buffer, from, to, row[part]);
                }
            }
        }
        return to;
    }

    private static int move(MutableDirectBuffer buffer, int from, int to, int length) {
        buffer.putBytes(to, buffer, from, length);
        return to + length;
    }

    private static int uint16(DirectBuffer buffer, int offset) {
        return Short.toUnsignedInt(buffer.getShort(offset, LITTLE_ENDIAN));
    }

    private static void putUint16(MutableDirectBuffer buffer, int offset, int value) {
        buffer.putShort(offset, (short) value, LITTLE_ENDIAN);
    }
}
