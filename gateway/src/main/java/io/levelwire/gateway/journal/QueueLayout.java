package io.levelwire.gateway.journal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.regex.Pattern;
import net.openhft.chronicle.core.time.TimeProvider;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.queue.rollcycles.LargeRollCycles;
import net.openhft.chronicle.wire.Wires;
import org.agrona.DirectBuffer;

/** How Chronicle is set up, and what its files look like as a result. Changing any of it changes the format. The offsets are private to Chronicle, so {@code QueueLayoutTest} checks them. */
final class QueueLayout {
    static final int DOCUMENT_HEADER_BYTES = Wires.SPB_HEADER_SIZE;
    /** The file header's {@code writePosition}: where the last record starts, stored once that record is complete. */
    static final int WRITE_POSITION_OFFSET = 64;
    /** Beside it: that record's number within the file, under the low bits of its position. */
    static final int SEQUENCE_OFFSET = WRITE_POSITION_OFFSET + Long.BYTES;

    /** Where a file's first record starts, after Chronicle's header and two index pages. */
    static final int FIRST_RECORD_OFFSET = 65_808;
    /** Enough of a document to tell Chronicle's own from a record. */
    static final int METADATA_PREFIX_BYTES = DOCUMENT_HEADER_BYTES + Long.BYTES;

    /** A document must fit in the quarter of a block by which mappings overlap. */
    static final long BLOCK_BYTES = 36L << 20;

    private static final long OVERLAP_BYTES = BLOCK_BYTES / 4;
    private static final int PAGE_BYTES = 4096;
    /** Index pages of 32 KiB, with room for 4096 cubed (68 billion) records a file. */
    static final int INDEX_COUNT = 4096;

    static final int INDEX_SPACING = 4096;
    private static final int MAX_METADATA_BYTES = INDEX_COUNT * Long.BYTES + 128;
    private static final int EVENT_NAME_CODE = 0xB9;
    private static final long HEADER_NAME = 0x72_6564_6165_68L;
    private static final long INDEX_NAME = 0x78_6564_6E69L;
    private static final Pattern FILE_NAME = Pattern.compile("\\d{8}H\\.cq4");

    private QueueLayout() {}

    /** Opens the queue for writing. It appends to the file of the UTC day that {@code time} gives. */
    static SingleChronicleQueue open(Path directory, TimeProvider time) {
        return SingleChronicleQueueBuilder.binary(directory)
                .rollCycle(LargeRollCycles.HUGE_DAILY)
                .indexCount(INDEX_COUNT)
                .indexSpacing(INDEX_SPACING)
                .blockSize(BLOCK_BYTES)
                .timeProvider(time)
                .build();
    }

    static boolean isQueueFile(String name) {
        return FILE_NAME.matcher(name).matches();
    }

    /** Returns the name by which positions know a queue file, compressed or not. */
    static String nameOf(Path file) {
        String name = file.getFileName().toString();
        return ZstdFile.isNamed(file) ? name.substring(0, name.length() - ZstdFile.SUFFIX.length()) : name;
    }

    static String fileName(long epochDay) {
        return LocalDate.ofEpochDay(epochDay).format(DateTimeFormatter.BASIC_ISO_DATE) + "H.cq4";
    }

    /** Returns the size that Chronicle gives a file in order to write at this position. */
    static long fileSizeFor(long position) {
        return (position / BLOCK_BYTES + 1) * BLOCK_BYTES + OVERLAP_BYTES;
    }

    static long epochDay(Path file) {
        return LocalDate.parse(file.getFileName().toString().substring(0, 8), DateTimeFormatter.BASIC_ISO_DATE)
                .toEpochDay();
    }

    /**
     * Tells whether a file of this size has been cut short. The writer grows a file by whole blocks. A Chronicle tailer
     * with another block size grows it further, by whole pages, which is valid too if the longest record fits.
     *
     * @param lastRecordStart the furthest offset at which a record is known to start
     */
    static boolean isTruncated(long fileBytes, long lastRecordStart) {
        boolean writersSize = fileBytes % BLOCK_BYTES == OVERLAP_BYTES;
        boolean tailersSize = fileBytes % PAGE_BYTES == 0 && lastRecordStart <= fileBytes - OVERLAP_BYTES;
        return fileBytes < fileSizeFor(0) || !(writersSize || tailersSize);
    }

    /** Tells the file's header and index pages by their names, since one flipped bit gives a record their flag. */
    static boolean isMetadata(DirectBuffer buffer, int offset) {
        int header = buffer.getInt(offset, LITTLE_ENDIAN);
        long prefix = buffer.getLong(offset + DOCUMENT_HEADER_BYTES, LITTLE_ENDIAN);
        long name = prefix >>> Short.SIZE;
        return Wires.isReadyMetaData(header)
                && Wires.lengthOf(header) <= MAX_METADATA_BYTES
                && (prefix & 0xFF) == EVENT_NAME_CODE
                && (name == HEADER_NAME || (name & 0xFF_FFFF_FFFFL) == INDEX_NAME);
    }
}
