package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.DAY_MS;
import static io.levelwire.gateway.journal.JournalFixture.readBytes;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.impl.single.PrecreatedFiles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.wire.Wires;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the journal assumes of Chronicle's private layout, on a file that Chronicle alone wrote. An upgrade that moves any of it fails here. */
class QueueLayoutTest {
    private static final int DAY = 20_000;
    private static final int DOCUMENTS = 5_000;
    private static final int DOCUMENT_BYTES = 16;

    @TempDir
    Path directory;

    private final List<Long> starts = new ArrayList<>();
    private Path file;

    @BeforeEach
    void writeWithChronicle() {
        try (SingleChronicleQueue queue = QueueLayout.open(directory, () -> DAY * DAY_MS);
                ExcerptAppender appender = queue.createAppender()) {
            for (int i = 0; i < DOCUMENTS; i++) {
                appender.writeBytes(Bytes.wrapForRead(new byte[DOCUMENT_BYTES]));
                starts.add(
                        appender.wire().bytes().writePosition() - DOCUMENT_BYTES - QueueLayout.DOCUMENT_HEADER_BYTES);
            }
            file = appender.currentFile().toPath();
        }
    }

    @Test
    void namesAndSize() throws IOException {
        assertThat(file).hasFileName(QueueLayout.fileName(DAY));
        assertThat(PrecreatedFiles.preCreatedFile(file.toFile()).getName())
                .isEqualTo(QueueLayout.fileName(DAY).replace(".cq4", ActiveFile.PRECREATED_SUFFIX));
        assertThat(Files.size(file)).isEqualTo(QueueLayout.fileSizeFor(0));
    }

    @Test
    void recordsFollowTheIndexPagesWithoutPadding() throws IOException {
        assertThat(starts.get(0)).isEqualTo(QueueLayout.FIRST_RECORD_OFFSET);
        assertThat(readBytes(file, starts.get(0), Integer.BYTES).getInt()).isEqualTo(DOCUMENT_BYTES);
        assertThat(starts.get(1) - starts.get(0)).isEqualTo(QueueLayout.DOCUMENT_HEADER_BYTES + DOCUMENT_BYTES);
    }

    @Test
    void theHeaderHoldsTheWritePositionAndTheLastIndex() throws IOException {
        assertThat(longAt(QueueLayout.WRITE_POSITION_OFFSET)).isEqualTo(starts.get(DOCUMENTS - 1));
        assertThat((int) longAt(QueueLayout.WRITE_POSITION_OFFSET + Long.BYTES))
                .as("its sequence number")
                .isEqualTo(DOCUMENTS - 1);
        assertThat(longAt(QueueIndex.LAST_INDEX_OFFSET)).isEqualTo(8192);
    }

    @Test
    void theIndexListsEvery4096thRecord() throws IOException {
        assertThat(QueueIndex.positions(file)).containsExactly(starts.get(0), starts.get(4096));
    }

    @Test
    void metadataDocumentsAreKnownByName() throws IOException {
        UnsafeBuffer bytes = new UnsafeBuffer(readBytes(file, 0, 1 << 17));
        List<Integer> metadata = new ArrayList<>();
        int at = 0;
        while (QueueLayout.isMetadata(bytes, at)) {
            metadata.add(at);
            at += QueueLayout.DOCUMENT_HEADER_BYTES + RecordFormat.align(Wires.lengthOf(bytes.getInt(at)));
        }
        assertThat(metadata).hasSize(3).startsWith(0, QueueIndex.INDEX2INDEX_OFFSET);
        assertThat(at).isEqualTo(QueueLayout.FIRST_RECORD_OFFSET);
    }

    @Test
    void aRollSealsTheOldFileAndNotesItInTheTableStore() throws IOException {
        try (SingleChronicleQueue queue = QueueLayout.open(directory, () -> (DAY + 1) * DAY_MS);
                ExcerptAppender appender = queue.createAppender()) {
            appender.writeBytes(Bytes.wrapForRead(new byte[DOCUMENT_BYTES]));
            appender.normaliseEOFs();
            assertThat(queue.tableStoreGet(QueueAppender.NORMALISED_EOFS_KEY)).isBetween((long) DAY, DAY + 1L);
        }
        long end = starts.get(DOCUMENTS - 1) + QueueLayout.DOCUMENT_HEADER_BYTES + DOCUMENT_BYTES;
        assertThat(readBytes(file, end, Integer.BYTES).getInt()).isEqualTo(Wires.END_OF_DATA);
    }

    private long longAt(long offset) throws IOException {
        return readBytes(file, offset, Long.BYTES).getLong();
    }
}
