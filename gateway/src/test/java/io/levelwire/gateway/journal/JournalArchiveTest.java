package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.file;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalArchiveTest {
    @TempDir
    Path journal;

    @TempDir
    Path archive;

    @Test
    void oldFilesLeaveBesideALiveWriterAndComeBack() throws IOException {
        writeTwoDays();
        AtomicLong timeMs = new AtomicLong(20_002 * JournalFixture.DAY_MS);
        List<Path> moved;
        try (JournalWriter writer = commit(JournalWriter.open(journal, Durability.DEFAULT, timeMs::get), "c")) {
            JournalPosition keepFrom = JournalFixture.endPosition(journal);
            moved = JournalArchive.moveBefore(journal, keepFrom, archive.resolve("old"));
            assertThat(moved).hasSize(2);
            assertThat(JournalReader.hasStart(journal)).isFalse();
            timeMs.addAndGet(JournalFixture.DAY_MS);
            commit(writer, "x ".repeat(100).split(" "));
            assertThat(JournalFixture.read(journal, keepFrom)).hasSize(100);
        }
        commit(openOnDay(journal, 4), "d").close();
        for (Path file : moved) {
            Files.move(file, journal.resolve(file.getFileName()));
        }
        assertThat(JournalReader.hasStart(journal)).isTrue();
        assertThat(read(journal)).hasSize(104);
    }

    @Test
    @SlowTest
    void anotherFilesystemGetsCopiesAndAFullOneLosesNothing() throws IOException {
        JournalPosition keepFrom = writeTwoDays();
        try (TmpfsDisk disk = TmpfsDisk.mount(archive, 1)) {
            Path ballast = disk.fill();
            assertThatThrownBy(() -> JournalArchive.moveBefore(journal, keepFrom, archive))
                    .isInstanceOf(EnvironmentException.class);
            assertThat(read(journal)).hasSize(2);
            Files.delete(ballast);
            Path moved = JournalArchive.moveBefore(journal, keepFrom, archive).get(0);
            assertThat(JournalReader.hasStart(journal)).isFalse();
            Files.move(moved, journal.resolve(moved.getFileName()));
        }
        assertThat(read(journal)).hasSize(2);
    }

    @Test
    void aMoveInterruptedAfterItsCopyIsFinished() throws IOException {
        JournalPosition keepFrom = writeTwoDays();
        Path first = file(journal, 0);
        Path copy = Files.copy(first, archive.resolve(first.getFileName()));
        assertThat(JournalArchive.moveBefore(journal, keepFrom, archive)).containsExactly(copy);
        assertThat(first).doesNotExist();
        assertThat(JournalArchive.moveBefore(journal, keepFrom, archive)).isEmpty();
    }

    @Test
    void aWrongTargetOrPositionMovesNothing() throws IOException {
        JournalPosition keepFrom = writeTwoDays();
        Path other = Files.writeString(archive.resolve(file(journal, 0).getFileName()), "another journal's");
        for (Path target : List.of(archive, journal)) {
            assertThatThrownBy(() -> JournalArchive.moveBefore(journal, keepFrom, target))
                    .isInstanceOf(BadInputException.class);
        }
        JournalPosition wrong = new JournalPosition(keepFrom.file(), keepFrom.offset(), 99);
        assertThatThrownBy(() -> JournalArchive.moveBefore(journal, wrong, archive.resolve("old")))
                .isInstanceOf(DamagedJournalException.class);
        assertThat(other).hasContent("another journal's");
        assertThat(read(journal)).hasSize(2);
    }

    @Test
    void anotherJournalsArchiveIsRefused(@TempDir Path other) {
        JournalArchive.moveBefore(journal, writeTwoDays(), archive);
        commit(openOnDay(other, 5), "a").close();
        commit(openOnDay(other, 6), "b").close();
        assertThatThrownBy(() -> JournalArchive.moveBefore(other, JournalFixture.endPosition(other), archive))
                .hasMessageContaining("another journal");
        assertThat(read(other)).hasSize(2);
    }

    private JournalPosition writeTwoDays() {
        commit(openOnDay(journal, 0), "a").close();
        commit(openOnDay(journal, 1), "b").close();
        return JournalFixture.endPosition(journal);
    }
}
