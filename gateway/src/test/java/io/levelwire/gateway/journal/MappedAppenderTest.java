package io.levelwire.gateway.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A journal's file is, byte for byte, what Chronicle alone makes of the same records. */
class MappedAppenderTest {
    private static final long DAY = 20_000;
    private static final String FILE = QueueLayout.fileName(DAY);

    @TempDir
    Path ours;

    @TempDir
    Path chronicles;

    private final Random random = new Random(1);
    private long copied;

    /** Both cross indexed records, and the second crosses blocks as well. The file is created and then reopened. */
    @ParameterizedTest
    @CsvSource({"10000, 100", "4500, 20000"})
    void theFileIsTheSameAsChronicles(int recordsPerRun, int maxLength) throws IOException {
        appendAndCompare(recordsPerRun, maxLength);
        appendAndCompare(recordsPerRun, maxLength);
    }

    /** A page indexes 16 million records, so both files are told that they hold nearly that many. */
    @Test
    void soItIsWithASecondIndexPage() throws IOException {
        theFileIsTheSameAsChronicles(QueueLayout.INDEX_SPACING, 4);
        int indexed = QueueIndex.positions(ours.resolve(FILE)).length;
        int entriesLeft = 2;
        long skipped = (long) (QueueLayout.INDEX_COUNT - indexed - entriesLeft) * QueueLayout.INDEX_SPACING;
        skipRecords(ours.resolve(FILE), skipped);
        skipRecords(chronicles.resolve(FILE), skipped);

        // The first run fills the page and begins the next, and the second reopens the file there.
        theFileIsTheSameAsChronicles(2 * entriesLeft * QueueLayout.INDEX_SPACING, 4);

        assertThat(QueueIndex.positions(ours.resolve(FILE))).hasSize(indexed + 4 * entriesLeft);
        try (SingleChronicleQueue queue = QueueLayout.open(chronicles, () -> DAY * QueueAppender.DAY_MS)) {
            assertThat(queue.rollCycle().toSequenceNumber(queue.lastIndex()))
                    .isGreaterThan((long) QueueLayout.INDEX_COUNT * QueueLayout.INDEX_SPACING);
        }
    }

    /** Opens the journal, adds records, and has Chronicle append the same to its own file. */
    private void appendAndCompare(int records, int maxLength) throws IOException {
        byte[] bytes = new byte[maxLength];
        random.nextBytes(bytes);
        UnsafeBuffer message = new UnsafeBuffer(bytes);
        JournalWriter writer =
                JournalWriter.open(ours, new Durability(SyncPolicy.NEVER, 0), () -> DAY * QueueAppender.DAY_MS);
        for (int i = 0; i < records; i++) {
            writer.add(EntryKind.MARKET, message, 0, random.nextInt(maxLength));
            writer.commit();
        }
        writer.abandon();

        long expected = Math.max(1, copied) + records;
        copied = copyRecordsAfter(copied, ours.resolve(FILE));
        assertThat(copied).isEqualTo(expected);
        // Preallocation may have made ours a block longer.
        assertThat(Files.mismatch(ours.resolve(FILE), chronicles.resolve(FILE)))
                .as("after record " + copied)
                .isIn(-1L, Files.size(chronicles.resolve(FILE)));
    }

    /** Raises the count of records in a file's header. */
    private static void skipRecords(Path file, long records) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            for (int offset : new int[] {QueueLayout.SEQUENCE_OFFSET, QueueIndex.LAST_INDEX_OFFSET}) {
                ByteBuffer count = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
                channel.read(count, offset);
                channel.write(count.putLong(0, count.getLong(0) + records).flip(), offset);
            }
        }
    }

    /** Returns the number of the last record. */
    private long copyRecordsAfter(long last, Path file) throws IOException {
        try (QueueFile source = new QueueFile(file, QueueFile.UNKNOWN);
                SingleChronicleQueue queue = QueueLayout.open(chronicles, () -> DAY * QueueAppender.DAY_MS);
                ExcerptAppender appender = queue.createAppender()) {
            while (source.next()) {
                if (source.record() > last) {
                    byte[] record = new byte
                            [(int) (source.recordEnd() - source.recordStart()) - QueueLayout.DOCUMENT_HEADER_BYTES];
                    source.buffer().getBytes(source.entriesEnd() - record.length, record);
                    appender.writeBytes(Bytes.wrapForRead(record));
                }
            }
            return source.record();
        }
    }
}
