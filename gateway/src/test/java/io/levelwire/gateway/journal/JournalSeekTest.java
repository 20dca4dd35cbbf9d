package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.drain;
import static io.levelwire.gateway.journal.JournalFixture.file;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.positions;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static io.levelwire.gateway.journal.JournalFixture.writeBytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalSeekTest {
    @TempDir
    Path directory;

    @Test
    void everyRecordCanBeStartedAt() {
        for (int day = 0; day < 3; day++) {
            commit(openOnDay(directory, day), "a", "b").close();
        }
        List<String> all = read(directory);
        assertThat(all).hasSize(6);
        try (JournalReader reader = JournalReader.open(directory)) {
            assertThat(JournalFixture.read(directory, reader.position())).isEqualTo(all);
            for (int i = 0; reader.next(); i++) {
                assertThat(reader.position().record()).isEqualTo(reader.record());
                assertThat(JournalFixture.read(directory, reader.position())).isEqualTo(all.subList(i, all.size()));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theEndIsWhereTheNextRecordComes(int day) {
        commit(openOnDay(directory, 0), "a").close();
        JournalPosition end = JournalFixture.endPosition(directory);
        assertThat(end.record()).isEqualTo(4);
        try (JournalReader reader = JournalReader.open(directory, end)) {
            assertThat(reader.next()).isFalse();
            assertThat(reader.endedCleanly()).isTrue();
            assertThat(reader.record()).isEqualTo(3);
            assertThat(reader.position()).isEqualTo(end);
            commit(openOnDay(directory, day), "b").close();
            assertThat(drain(reader)).containsExactly("4 MARKET b");
        }
        assertThat(JournalFixture.read(directory, end)).containsExactly("4 MARKET b");
    }

    @Test
    void earlierRecordsAreNotRead() throws IOException {
        commit(openOnDay(directory, 0), "a", "b").abandon();
        JournalPosition end = JournalFixture.endPosition(directory);
        writeBytes(file(directory, 0), positions(file(directory, 0)).get(1) + 18, (byte) 'x');
        assertThat(JournalFixture.read(directory, end)).isEmpty();
    }

    @Test
    void aPositionThatIsNotReachedOrDoesNotMatchIsDamage() throws IOException {
        commit(openOnDay(directory, 0), "a", "b").close();
        JournalPosition end = JournalFixture.endPosition(directory);
        long second = positions(file(directory, 0)).get(1);
        for (JournalPosition wrong : List.of(
                new JournalPosition(end.file(), end.offset(), end.record() + 1),
                new JournalPosition(end.file(), end.offset() + 20, end.record()),
                new JournalPosition(end.file(), second, 3),
                new JournalPosition(end.file(), second + 4, 2),
                new JournalPosition(end.file(), second, 0),
                new JournalPosition(end.file(), -4, 2),
                new JournalPosition(end.file(), 1L << 40, 2),
                new JournalPosition(end.file(), Long.MAX_VALUE, 2),
                new JournalPosition("20990101H.cq4", second, 2),
                new JournalPosition("skips", second, 2))) {
            assertThatThrownBy(() -> JournalReader.open(directory, wrong), "%s", wrong)
                    .isInstanceOf(DamagedJournalException.class)
                    .hasMessageContaining("record " + wrong.record() + " ");
        }
    }

    @Test
    void otherFilesInAJournalAreLeftAlone() throws IOException {
        commit(openOnDay(directory, 0), "a").close();
        Path snapshot = Files.createDirectory(directory.resolve("snapshots")).resolve("1");
        Files.writeString(snapshot, "state");
        Path skips = Files.writeString(directory.resolve("skips"), "7");
        commit(openOnDay(directory, 1), "b").close();
        assertThat(read(directory)).hasSize(2);
        assertThat(JournalReader.hasStart(directory)).isTrue();
        assertThat(snapshot).hasContent("state");
        assertThat(skips).hasContent("7");
    }
}
