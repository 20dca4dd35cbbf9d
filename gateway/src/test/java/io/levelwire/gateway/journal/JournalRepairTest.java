package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.file;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.positions;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static io.levelwire.gateway.journal.JournalFixture.readBytes;
import static io.levelwire.gateway.journal.JournalFixture.writeBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalRepairTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 18})
    void aDamagedLastRecordIsCutAndSaved(int offset) throws IOException {
        commit(openOnDay(directory, 0), "a", "b", "c").abandon();
        Path file = file(directory, 0);
        int start = positions(file).get(3);
        writeBytes(file, start + offset, (byte) (offset == 0 ? 0 : 0x80));
        byte[] torn = readBytes(file, start, 19).array();
        assertThatThrownBy(() -> read(directory)).hasMessageContaining("record 4 is damaged");
        try (JournalWriter writer = commit(openOnDay(directory, 0), "d")) {
            assertThat(writer.repair().orElseThrow()).contains("record 4 ", file.toString(), "19 bytes");
        }
        assertThat(Path.of(file + ".cut-4")).hasBinaryContent(torn);
        assertThat(read(directory)).containsExactly("2 MARKET a", "3 MARKET b", "4 MARKET d");
        try (JournalWriter writer = openOnDay(directory, 0)) {
            assertThat(writer.repair()).isEmpty();
        }
    }

    @Test
    void aSecondCutAtTheSameRecordKeepsTheFirst() throws IOException {
        commit(openOnDay(directory, 0), "a").abandon();
        Path file = file(directory, 0);
        for (byte garbage = 1; garbage <= 2; garbage++) {
            writeBytes(file, JournalFixture.end(file) + 4, garbage);
            openOnDay(directory, 0).abandon();
        }
        assertThat(Path.of(file + ".cut-3")).hasBinaryContent(new byte[] {0, 0, 0, 0, 1});
        assertThat(Path.of(file + ".cut-3-2")).hasBinaryContent(new byte[] {0, 0, 0, 0, 2});
    }

    @Test
    void aTailLostFromAnyByteOnKeepsTheRecordsBefore() throws IOException {
        Random random = Seeds.random();
        commit(openOnDay(directory, 0), "first").abandon();
        Path file = file(directory, 0);
        for (int round = 0; round < 8; round++) {
            int from = JournalFixture.end(file);
            commit(openOnDay(directory, 0), "a", "b".repeat(5002), "cc").abandon();
            int end = JournalFixture.end(file);
            int tear = random.nextInt(from, end);
            long whole = positions(file).stream().filter(at -> at <= tear).count() - 1;
            byte[] lost = new byte[end - tear];
            if (round % 2 == 0) {
                random.nextBytes(lost);
            }
            writeBytes(file, tear, lost);
            try (JournalWriter writer = openOnDay(directory, 0)) {
                assertThat(writer.lastRecord()).isEqualTo(whole);
                assertThat(writer.repair()).isPresent();
                commit(writer, "next");
            }
            assertThat(read(directory)).endsWith((whole + 1) + " MARKET next");
        }
    }

    @Test
    void chroniclesIndexIsRightAfterACutAcrossAnIndexedRecord() throws IOException {
        commit(openOnDay(directory, 0), "x ".repeat(9000).split(" ")).abandon();
        Path file = file(directory, 0);
        int tear = positions(file).get(5000);
        writeBytes(file, tear, new byte[JournalFixture.end(file) - tear]);
        commit(openOnDay(directory, 0), "longer ".repeat(4000).split(" ")).close();
        assertThat(read(directory)).hasSize(8999);
        try (SingleChronicleQueue queue = QueueLayout.open(directory, () -> 20_000 * JournalFixture.DAY_MS);
                ExcerptTailer tailer = queue.createTailer()) {
            Bytes<?> document = Bytes.allocateElasticOnHeap();
            assertThat(tailer.moveToIndex(queue.rollCycle().toIndex(20_000, 8500)))
                    .isTrue();
            assertThat(tailer.readBytes(document)).isTrue();
            assertThat(document.readLong(RecordFormat.SEQUENCE_OFFSET)).isEqualTo(8501);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aValidRecordAfterTheDamageIsNeverCut(boolean headerIsStale) throws IOException {
        JournalWriter writer = commit(openOnDay(directory, 0), "a");
        Path file = file(directory, 0);
        byte[] writePosition =
                readBytes(file, QueueLayout.WRITE_POSITION_OFFSET, 16).array();
        commit(writer, "b", "c", "d").abandon();
        List<Integer> at = positions(file);
        writeBytes(file, at.get(2), new byte[20]);
        writeBytes(file, at.get(4) + 18, (byte) 'x');
        if (headerIsStale) {
            writeBytes(file, QueueLayout.WRITE_POSITION_OFFSET, writePosition);
        }
        List<String> before = JournalFixture.listing(directory);
        assertThatThrownBy(() -> openOnDay(directory, 0))
                .isInstanceOf(DamagedJournalException.class)
                .hasMessageContainingAll("record 3 ", file.toString(), "byte " + at.get(2));
        assertThat(JournalFixture.listing(directory)).isEqualTo(before);
    }

    @ParameterizedTest
    @ValueSource(strings = {"seal", "new record", "new file", "both files"})
    void aPowerLossDuringARollIsContinued(String lost) throws IOException {
        commit(openOnDay(directory, 0), "a", "b").abandon();
        commit(openOnDay(directory, 1), "c").abandon();
        Path old = file(directory, 0);
        Path next = file(directory, 1);
        List<String> expected = List.of("2 MARKET a", "3 MARKET b", "4 MARKET d");
        switch (lost) {
            case "seal" -> {
                writeBytes(old, JournalFixture.end(old), new byte[4]);
                expected = List.of("2 MARKET a", "3 MARKET b", "4 MARKET c", "5 MARKET d");
            }
            case "new record" -> writeBytes(next, JournalFixture.end(next) - 8, new byte[8]);
            case "new file" -> writeBytes(next, 0, new byte[JournalFixture.end(next)]);
            default -> {
                writeBytes(next, 4096, new byte[JournalFixture.end(next)]);
                writeBytes(old, JournalFixture.end(old) - 8, new byte[16]);
                expected = List.of("2 MARKET a", "3 MARKET d");
            }
        }
        commit(openOnDay(directory, 1), "d").close();
        assertThat(read(directory)).isEqualTo(expected);
    }

    @Test
    void numberingNeverStartsAgain() throws IOException {
        commit(openOnDay(directory, 0), "a").close();
        commit(openOnDay(directory, 1), "b").abandon();
        Files.delete(file(directory, 0));
        writeBytes(file(directory, 0), QueueLayout.FIRST_RECORD_OFFSET + 18, (byte) 0xFF);
        assertThatThrownBy(() -> openOnDay(directory, 1)).isInstanceOf(DamagedJournalException.class);
    }
}
