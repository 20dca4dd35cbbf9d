package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.file;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static io.levelwire.gateway.journal.JournalFixture.tailWithChronicle;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.SlowTest;
import io.levelwire.gateway.upgrade.GoldenFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A tailer with Chronicle's default block size grows each file that it reads. That must do no harm. */
class ChronicleTailerTest {
    private static final long TAILERS_SIZE = 80 << 20;

    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void stoppedAndKilledWritersAreContinuedOnTheSameDayOrTheNext(int laterDays) throws IOException {
        commit(openOnDay(directory, 0), "a").close();
        tailAndGrow(0);
        commit(openOnDay(directory, laterDays), "b").abandon();
        tailAndGrow(laterDays);
        try (JournalWriter writer = commit(openOnDay(directory, 2 * laterDays), "c")) {
            assertThat(writer.repair()).isEmpty();
        }
        assertThat(read(directory)).containsExactly("2 MARKET a", "4 MARKET b", "5 MARKET c");
    }

    @Test
    void aRunningWriterGoesOnPastTheTailersSize() throws IOException {
        try (JournalWriter writer = commit(openOnDay(directory, 0), "a");
                JournalReader reader = JournalReader.open(directory)) {
            tailAndGrow(0);
            assertThat(JournalFixture.drain(reader)).containsExactly("2 MARKET a");
            for (int i = 0; i < 11; i++) {
                commitLargest(writer);
                assertThat(reader.next()).isTrue();
                assertThat(reader.next()).isFalse();
            }
        }
        assertThat(tailWithChronicle(directory)).isEqualTo(14);
        assertThat(JournalFixture.endPosition(directory).record()).isEqualTo(15);
    }

    @Test
    void aTornTailIsStillCutAndEarlierDamageStillRefused() throws IOException {
        commit(openOnDay(directory, 0), "a", "b", "c").abandon();
        Path file = tailAndGrow(0);
        List<Integer> starts = JournalFixture.positions(file);
        JournalFixture.writeBytes(file, starts.get(3) + 18, (byte) 'x');
        try (JournalWriter writer = openOnDay(directory, 0)) {
            assertThat(writer.repair().orElseThrow()).contains("record 4 ");
        }
        JournalFixture.writeBytes(file, starts.get(1) + 18, (byte) 'x');
        assertThatThrownBy(() -> read(directory)).hasMessageContaining("record 2 is damaged");
    }

    @Test
    void truncationIsStillRefused() throws IOException {
        JournalWriter writer = openOnDay(directory, 0);
        for (int i = 0; i < 7; i++) {
            commitLargest(writer);
        }
        writer.abandon();
        tailWithChronicle(directory);
        Path file = file(directory, 0);
        // The records end just after 56 MiB. The first cut takes only a zero, and the others fall in a record.
        for (long size : new long[] {Files.size(file) - 1, 56 << 20, 48 << 20, 40 << 20, 1 << 20}) {
            JournalFixture.resize(file, size);
            assertThatThrownBy(() -> JournalFixture.endPosition(directory)).hasMessageContaining("truncated");
            assertThatThrownBy(() -> openOnDay(directory, 0)).hasMessageContaining("truncated");
        }
    }

    @Test
    void anInterruptedArchiveIsFinishedAfterTheOriginalHasGrown(@TempDir Path archive) throws IOException {
        commit(openOnDay(directory, 0), "a").close();
        commit(openOnDay(directory, 1), "b").close();
        Path first = file(directory, 0);
        Path copy = Files.copy(first, archive.resolve(first.getFileName()));
        tailAndGrow(0);
        assertThat(JournalArchive.moveBefore(directory, JournalFixture.endPosition(directory), archive))
                .containsExactly(copy);
        Files.move(copy, first);
        assertThat(read(directory)).containsExactly("2 MARKET a", "4 MARKET b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"equity", "killed"})
    @SlowTest
    void theToolsPrintTheSame(String name) throws IOException {
        GoldenFiles untouched = GoldenFiles.unpack(name, directory);
        GoldenFiles tailed = GoldenFiles.unpack(name, directory);
        // Chronicle learns the roll cycle from its metadata file, which a copy may lack.
        QueueLayout.open(tailed.journal(), () -> 0).close();
        tailWithChronicle(tailed.journal());
        assertThat(file(tailed.journal(), 0)).hasSize(TAILERS_SIZE);
        List<String> commands = Stream.concat(
                        Stream.of("replay ./journal"),
                        untouched.printed("commands.txt").lines())
                .toList();
        assertThat(commands).map(command -> command.split(" ", -1)[0]).contains("dump", "explain", "restate");
        for (String command : commands) {
            assertThat(run(command, tailed)).as(command).isEqualTo(run(command, untouched));
        }
    }

    private static String run(String command, GoldenFiles golden) {
        Object[] words = Stream.of(command.split(" ", -1))
                .map(word -> word.startsWith("./") ? golden.root().resolve(word) : word)
                .toArray();
        return String.join("\n", Outcome.of(words).lines())
                .replace(golden.root().toString(), "");
    }

    private Path tailAndGrow(int fileIndex) throws IOException {
        tailWithChronicle(directory);
        Path file = file(directory, fileIndex);
        assertThat(file).hasSize(TAILERS_SIZE);
        return file;
    }

    private static void commitLargest(JournalWriter writer) {
        UnsafeBuffer message = new UnsafeBuffer(new byte[RecordFormat.MAX_MESSAGE_BYTES]);
        writer.add(EntryKind.CONTROL, message, 0, message.capacity());
        writer.commit();
    }
}
