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

import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JournalDamageTest {
    /** For the document header, where each value can mean something else. */
    private static final int[] ALL_PATTERNS = IntStream.rangeClosed(1, 0xFF).toArray();
    /** For the bytes under the checksum: a CRC that covers a byte catches every change of it. */
    private static final int[] BIT_PATTERNS = {1, 2, 4, 8, 16, 32, 64, 128, 0xFF};

    @TempDir
    Path directory;

    @Test
    void everyChangeOfOneByteNamesItsRecord() throws IOException {
        openOnDay(directory, 0).close();
        commit(openOnDay(directory, 0), "abc").abandon();
        Path file = file(directory, 0);
        List<Integer> positions = positions(file);
        assertThat(positions).hasSize(4);
        for (int record = 1; record < positions.size(); record++) {
            flipEveryByte(file, positions.get(record - 1), positions.get(record), record);
        }
        assertThat(read(directory)).containsExactly("3 MARKET abc");
    }

    @Test
    void aChangeNextToARollNamesItsRecord() throws IOException {
        writeThreeDays();
        List<Integer> first = positions(file(directory, 0));
        List<Integer> second = positions(file(directory, 1));
        flipEveryByte(file(directory, 0), first.get(1), first.get(2), 2);
        flipEveryByte(file(directory, 1), second.get(0), second.get(1), 3);
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 3", "2, 4"})
    void aMissingFileNamesItsFirstRecord(int index, long record) throws IOException {
        writeThreeDays();
        Files.delete(file(directory, index));
        assertThatThrownBy(() -> read(directory))
                .hasMessageContaining("record " + record + " is damaged")
                .hasMessageContaining("missing");
    }

    @Test
    void theOnlyFileMissingStopsReaderAndWriter() throws IOException {
        openOnDay(directory, 0).close();
        Files.delete(file(directory, 0));
        assertBothRefuse(1, "missing");
    }

    @Test
    void theNewestFileMissingStopsReaderAndWriter() throws IOException {
        writeThreeDays();
        Files.delete(file(directory, 2));
        assertBothRefuse(4, "missing");
    }

    @Test
    void aFileCutAnywhereStopsReaderAndWriter() throws IOException {
        commit(openOnDay(directory, 0), "a").close();
        Path file = file(directory, 0);
        List<Integer> at = positions(file);
        int[][] cuts = {{1 << 20, 4}, {at.get(3) - 1, 3}, {at.get(2), 3}, {at.get(1) + 2, 2}, {4096, 1}, {0, 1}};
        for (int[] cut : cuts) {
            JournalFixture.resize(file, cut[0]);
            assertBothRefuse(cut[1], "truncated");
        }
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        openOnDay(directory, 0).close();
        rewrite(1, bytes -> bytes.putInt(RecordFormat.ENTRIES_OFFSET + Short.BYTES + Long.BYTES, 2));
        assertThatThrownBy(() -> read(directory))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("format version 2");
        assertThatThrownBy(() -> openOnDay(directory, 0)).hasMessageContaining("format version 2");
    }

    @ParameterizedTest
    @ValueSource(ints = {0x00, 0x14, 0x1A, 0xF2})
    void aMalformedEntryUnderAGoodChecksumIsDamage(int tag) throws IOException {
        commit(openOnDay(directory, 0), "a").abandon();
        rewrite(2, bytes -> bytes.put(RecordFormat.ENTRIES_OFFSET, (byte) tag));
        assertBothRefuse(2, "malformed");
    }

    private void writeThreeDays() {
        for (int day = 0; day < 3; day++) {
            commit(openOnDay(directory, day), "abc").abandon();
        }
    }

    /** Changes a record of the first file, and mends its checksum. */
    private void rewrite(int record, Consumer<ByteBuffer> change) throws IOException {
        Path file = file(directory, 0);
        List<Integer> positions = positions(file);
        int start = positions.get(record - 1) + Integer.BYTES;
        ByteBuffer bytes = readBytes(file, start, positions.get(record) - start);
        change.accept(bytes);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.position(Integer.BYTES));
        byte[] mended = new byte[bytes.capacity()];
        bytes.putInt(0, (int) checksum.getValue()).get(0, mended);
        writeBytes(file, start, mended);
    }

    private void flipEveryByte(Path file, int from, int to, long record) throws IOException {
        for (int position = from; position < to; position++) {
            byte original = readBytes(file, position, 1).get();
            for (int pattern : position - from < Integer.BYTES ? ALL_PATTERNS : BIT_PATTERNS) {
                writeBytes(file, position, (byte) (original ^ pattern));
                assertThat(damagedRecord())
                        .as("byte %d xor %d", position - from, pattern)
                        .isEqualTo(record);
            }
            writeBytes(file, position, original);
        }
    }

    /** Returns the record that the reader blames, or 0 if it blames none or has already shown an entry of it. */
    private long damagedRecord() {
        long shown = 0;
        try (JournalReader reader = JournalReader.open(directory)) {
            while (reader.next()) {
                shown = reader.record();
            }
            return 0;
        } catch (DamagedJournalException e) {
            long named = Long.parseLong(e.getMessage().split(" ", -1)[2]);
            return named > shown ? named : 0;
        }
    }

    private void assertBothRefuse(long record, String cause) throws IOException {
        List<String> before = JournalFixture.listing(directory);
        assertThatThrownBy(() -> read(directory))
                .isInstanceOf(DamagedJournalException.class)
                .hasMessageContainingAll("record " + record + " is damaged", cause);
        assertThatThrownBy(() -> openOnDay(directory, 9))
                .isInstanceOf(DamagedJournalException.class)
                .hasMessageContainingAll("record " + record + " is damaged", cause);
        assertThat(JournalFixture.listing(directory)).isEqualTo(before);
    }
}
