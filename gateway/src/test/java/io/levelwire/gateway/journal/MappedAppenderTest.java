package io.levelwire.gateway.journal;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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

    @TempDir
    Path ours;

    @TempDir
    Path chronicles;

    /** Both cross indexed records, and the second crosses blocks as well. The file is created and then reopened. */
    @ParameterizedTest
    @CsvSource({"10000, 100", "4500, 20000"})
    void theFileIsTheSameAsChronicles(int recordsPerRun, int maxLength) throws IOException {
        Random random = new Random(1);
        byte[] bytes = new byte[maxLength];
        random.nextBytes(bytes);
        UnsafeBuffer message = new UnsafeBuffer(bytes);
        String name = QueueLayout.fileName(DAY);
        long copied = 0;
        for (int run = 1; run <= 2; run++) {
            JournalWriter writer =
                    JournalWriter.open(ours, new Durability(SyncPolicy.NEVER, 0), () -> DAY * QueueAppender.DAY_MS);
            for (int i = 0; i < recordsPerRun; i++) {
                writer.add(EntryKind.MARKET, message, 0, random.nextInt(maxLength));
                writer.commit();
            }
            writer.abandon();
            copied = copyRecordsAfter(copied, ours.resolve(name));

            assertThat(copied).isEqualTo(1 + (long) run * recordsPerRun);
            // Preallocation may have made ours a block longer.
            assertThat(Files.mismatch(ours.resolve(name), chronicles.resolve(name)))
                    .as("run " + run)
                    .isIn(-1L, Files.size(chronicles.resolve(name)));
        }
    }

    /** Each run needs more than half of an index page. */
    @Test
    @SlowTest
    void soItIsWithASecondIndexPage() throws IOException {
        theFileIsTheSameAsChronicles(8_500_000, 4);
    }

    /** Returns the number of the last record. */
    private long copyRecordsAfter(long copied, Path file) throws IOException {
        try (QueueFile source = new QueueFile(file, QueueFile.UNKNOWN);
                SingleChronicleQueue queue = QueueLayout.open(chronicles, () -> DAY * QueueAppender.DAY_MS);
                ExcerptAppender appender = queue.createAppender()) {
            while (source.next()) {
                if (source.record() > copied) {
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
