package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.add;
import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.drain;
import static io.levelwire.gateway.journal.JournalFixture.listing;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.testing.Seeds;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final int MAX = RecordFormat.MAX_MESSAGE_BYTES;

    @TempDir
    Path directory;

    @Test
    void entriesComeBackInTheirRecords() {
        try (JournalWriter writer = JournalWriter.open(directory)) {
            add(writer, EntryKind.MARKET, "tick");
            add(writer, EntryKind.OUTPUT, "");
            assertThat(writer.pendingBytes()).isEqualTo(8);
            writer.commit();
            writer.commit();
            assertThat(writer.pendingBytes()).isZero();
            assertThat(writer.lastRecord()).isEqualTo(2);
            add(writer, EntryKind.CONTROL, "stop");
        }
        assertThat(read(directory)).containsExactly("2 MARKET tick", "2 OUTPUT ", "3 CONTROL stop");
    }

    @Test
    void aLoneTickTakes64Bytes() throws IOException {
        commit(JournalWriter.open(directory), "x".repeat(44)).close();
        List<Integer> positions = JournalFixture.positions(JournalFixture.file(directory, 0));
        assertThat(positions.get(2) - positions.get(1)).isEqualTo(64);
    }

    @Test
    void messagesOfEverySizeSurviveBlockBoundaries() {
        byte[] bytes = new byte[MAX];
        Seeds.random().nextBytes(bytes);
        int[] lengths = {0, 1, 2, 3, 4095, 4096, 65_536, MAX, MAX, MAX, 7, MAX, MAX, MAX};
        try (JournalWriter writer = JournalWriter.open(directory)) {
            for (int length : lengths) {
                writer.add(EntryKind.CONTROL, new UnsafeBuffer(bytes), MAX - length, length);
            }
        }
        try (JournalReader reader = JournalReader.open(directory)) {
            for (int length : lengths) {
                assertThat(reader.next()).isTrue();
                UnsafeBuffer message = new UnsafeBuffer(reader.buffer(), reader.offset(), reader.length());
                assertThat(message.equals(new UnsafeBuffer(bytes, MAX - length, length)))
                        .isTrue();
            }
            assertThat(reader.next()).isFalse();
        }
    }

    @Test
    void anOversizedMessageIsRefusedAndChangesNothing() {
        try (JournalWriter writer = JournalWriter.open(directory)) {
            assertThatThrownBy(() -> add(writer, EntryKind.MARKET, "x".repeat(MAX + 1)))
                    .hasMessageContaining("over the journal's limit");
            assertThat(writer.pendingBytes()).isZero();
        }
    }

    @Test
    void aReaderFollowsRestartsAndKnowsHowEachEnded() {
        commit(openOnDay(directory, 0), "a").close();
        try (JournalReader reader = JournalReader.open(directory)) {
            assertThat(drain(reader)).containsExactly("2 MARKET a");
            assertThat(reader.endedCleanly()).isTrue();
            JournalWriter writer = commit(openOnDay(directory, 0), "b");
            add(writer, EntryKind.MARKET, "dropped");
            writer.abandon();
            writer.close();
            assertThat(drain(reader)).containsExactly("4 MARKET b");
            assertThat(reader.endedCleanly()).isFalse();
            commit(openOnDay(directory, 3), "c").close();
            assertThat(drain(reader)).containsExactly("5 MARKET c");
            assertThat(reader.endedCleanly()).isTrue();
        }
    }

    @Test
    void aClockThatGoesBackKeepsTheOrder() {
        commit(openOnDay(directory, 0), "a").close();
        commit(openOnDay(directory, 1), "b").close();
        commit(openOnDay(directory, 0), "c").close();
        assertThat(read(directory)).containsExactly("2 MARKET a", "4 MARKET b", "6 MARKET c");
    }

    @Test
    void aReaderKeepsUpWithAWriterThatRollsOnAnotherThread() throws IOException {
        int count = 300_000;
        AtomicLong timeMs = new AtomicLong(20_000 * JournalFixture.DAY_MS);
        JournalWriter writer = JournalWriter.open(directory, Durability.DEFAULT, timeMs::get);
        CompletableFuture<Void> writing = CompletableFuture.runAsync(() -> {
            try (writer) {
                UnsafeBuffer message = new UnsafeBuffer(new byte[44]);
                for (int i = 0; i < count; i++) {
                    timeMs.addAndGet(JournalFixture.DAY_MS / 70_000);
                    message.putInt(0, i);
                    writer.add(EntryKind.MARKET, message, 0, 36 + i % 9);
                    writer.commit();
                }
            }
        });
        int inOrder = 0;
        try (JournalReader reader = JournalReader.open(directory)) {
            for (boolean done = false; !done; ) {
                done = writing.isDone();
                while (reader.next()) {
                    inOrder += reader.buffer().getInt(reader.offset()) == inOrder ? 1 : 0;
                }
            }
        }
        writing.join();
        assertThat(inOrder).isEqualTo(count);
        assertThat(new JournalDirectory(directory).queueFiles()).hasSize(5);
    }

    @Test
    void chroniclesIndexFindsARecordAfterARestart() {
        commit(openOnDay(directory, 0), "a").abandon();
        commit(openOnDay(directory, 0), "x ".repeat(5000).split(" ")).close();
        try (SingleChronicleQueue queue = QueueLayout.open(directory, () -> 20_000 * JournalFixture.DAY_MS);
                ExcerptTailer tailer = queue.createTailer()) {
            Bytes<?> document = Bytes.allocateElasticOnHeap();
            assertThat(tailer.moveToIndex(queue.rollCycle().toIndex(20_000, 4500)))
                    .isTrue();
            assertThat(tailer.readBytes(document)).isTrue();
            assertThat(document.readLong(RecordFormat.SEQUENCE_OFFSET)).isEqualTo(4501);
        }
    }

    @Test
    void aBatchGivesTheEntriesThatSingleMessagesWould() {
        EntryBatch batch = new EntryBatch();
        List<String> expected = new ArrayList<>();
        // More entries and bytes than a new batch has room for, with both widths of tag.
        for (int i = 0; i < 1_500; i++) {
            EntryKind kind = i % 3 == 0 ? EntryKind.CONTROL : EntryKind.MARKET;
            String text = "x".repeat(i % 10 == 0 ? 5_000 : i % 71) + i;
            batch.add(kind, new UnsafeBuffer(text.getBytes(StandardCharsets.UTF_8)), 0, text.length());
            expected.add("2 " + kind + " " + text);
        }
        try (JournalWriter writer = openOnDay(directory, 0)) {
            writer.addAll(batch);
        }
        assertThat(read(directory)).isEqualTo(expected);
    }

    @Test
    void messagesAtEvenDistancesAreAddedTogether() {
        byte[] source = new byte[2_400_000];
        for (int i = 0; i < source.length; i++) {
            source[i] = (byte) ('a' + i % 23);
        }
        EntryBatch batch = new EntryBatch();
        List<String> expected = new ArrayList<>();
        // Both widths of tag and both ways to copy, and more entries and bytes than a new batch has room for.
        for (int length : new int[] {5_000, 1, 57, 56, 41, 0}) {
            int count = length == 41 ? 54_000 : 3;
            batch.addAll(EntryKind.MARKET, source, 7, length, length + 3, count);
            for (int i = 0; i < count; i++) {
                expected.add("2 MARKET " + new String(source, 7 + i * (length + 3), length, StandardCharsets.US_ASCII));
            }
        }
        try (JournalWriter writer = openOnDay(directory, 0)) {
            writer.addAll(batch);
        }
        assertThat(read(directory)).isEqualTo(expected);
        assertThat(batch.buffer().getStringWithoutLengthAscii(batch.offsets()[4], batch.lengths()[4]))
                .isEqualTo(expected.get(4).substring("2 MARKET ".length()));
    }

    @Test
    void writingGoesOnWithoutTouchingOldFiles() throws IOException {
        for (int day = 0; day < 4; day++) {
            commit(openOnDay(directory, day), "a").close();
        }
        Files.delete(JournalFixture.file(directory, 0));
        JournalFixture.resize(JournalFixture.file(directory, 0), 0);
        try (JournalWriter writer = commit(openOnDay(directory, 4), "b")) {
            assertThat(writer.lastRecord()).isEqualTo(10);
        }
        assertThat(JournalFixture.file(directory, 0)).isEmptyFile();
    }

    @Test
    void aSecondWriterIsRefusedUntilTheFirstCloses() {
        JournalWriter first = JournalWriter.open(directory);
        assertThatThrownBy(() -> JournalWriter.open(directory.resolve(".")))
                .isInstanceOf(EnvironmentException.class)
                .hasMessageContaining("already has a writer");
        first.close();
        commit(JournalWriter.open(directory), "a").close();
        assertThat(read(directory)).containsExactly("3 MARKET a");
    }

    @Test
    void somethingElseIsRefusedAndLeftAlone() throws IOException {
        Path notes = Files.writeString(directory.resolve("notes.txt"), "mine");
        List<String> before = listing(directory);
        for (Path path : List.of(directory, notes)) {
            assertThat(JournalReader.exists(path)).isFalse();
            assertThatThrownBy(() -> JournalWriter.open(path)).isInstanceOf(BadInputException.class);
            assertThatThrownBy(() -> JournalReader.open(path)).isInstanceOf(BadInputException.class);
        }
        assertThat(listing(directory)).isEqualTo(before);
    }

    @Test
    void readingChangesNothing() throws IOException {
        commit(JournalWriter.open(directory), "a").close();
        Files.delete(directory.resolve(SingleChronicleQueue.QUEUE_METADATA_FILE));
        List<String> before = listing(directory);
        assertThat(read(directory)).hasSize(1);
        assertThat(listing(directory)).isEqualTo(before);
    }

    @Test
    void writingAndReadingAllocateNothing() {
        UnsafeBuffer tick = new UnsafeBuffer(new byte[44]);
        try (JournalWriter writer = openOnDay(directory, 0);
                JournalReader reader = JournalReader.open(directory)) {
            assertThat(steadyAllocation(() -> {
                        writer.add(EntryKind.MARKET, tick, 0, tick.capacity());
                        writer.commit();
                    }))
                    .isZero();
            assertThat(steadyAllocation(reader::next)).isZero();
            assertThat(reader.record()).isEqualTo(writer.lastRecord());
            assertThat(steadyAllocation(reader::next)).as("polling at the end").isZero();
        }
    }

    /** Returns the bytes that the best of several rounds allocates, since the first ones load and compile code. */
    private static long steadyAllocation(Runnable step) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 4; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 25_000; i++) {
                step.run();
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        return least;
    }
}
