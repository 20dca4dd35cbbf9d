package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.drain;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JournalDiskTest {
    private static final Durability NO_RESERVE = new Durability(SyncPolicy.INTERVAL, 0);
    private static final String KIBIBYTE = "x".repeat(1024);

    @TempDir
    Path directory;

    @ParameterizedTest
    @EnumSource(SyncPolicy.class)
    void everySyncPolicyWritesAcrossFilesAndBlocks(SyncPolicy sync) {
        AtomicLong timeMs = new AtomicLong(20_000 * JournalFixture.DAY_MS);
        UnsafeBuffer large = new UnsafeBuffer(new byte[RecordFormat.MAX_MESSAGE_BYTES]);
        try (JournalWriter writer = JournalWriter.open(directory, new Durability(sync, 0), timeMs::get)) {
            timeMs.addAndGet(JournalFixture.DAY_MS);
            commit(writer, "x ".repeat(65).split(" "));
            for (int i = 0; i < 5; i++) {
                writer.add(EntryKind.CONTROL, large, 0, large.capacity());
                writer.commit();
            }
            JournalWriter.syncFiles(directory);
        }
        assertThat(JournalFixture.endPosition(directory).record()).isEqualTo(73);
        assertThat(directory).isDirectoryNotContaining("glob:**" + ActiveFile.PRECREATED_SUFFIX);
    }

    @Test
    void anInterruptedThreadClosesCleanly() {
        JournalWriter writer = commit(openOnDay(directory, 0), "a");
        Thread.currentThread().interrupt();
        writer.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(JournalFixture.endPosition(directory).record()).isEqualTo(4);
    }

    @Test
    void theReserveSetsTheStateOfTheDisk() {
        assertThat(List.of(
                        DiskSpace.of(99, 100), DiskSpace.of(100, 100), DiskSpace.of(399, 100), DiskSpace.of(400, 100)))
                .containsExactly(DiskSpace.EXHAUSTED, DiskSpace.LOW, DiskSpace.LOW, DiskSpace.AMPLE);
        assertThatThrownBy(() -> JournalWriter.open(directory, new Durability(SyncPolicy.NEVER, Long.MAX_VALUE)))
                .isInstanceOf(EnvironmentException.class)
                .hasMessageContaining("bytes free");
        assertThat(directory).isEmptyDirectory();
        long half = directory.toFile().getUsableSpace() / 2;
        try (JournalWriter writer = JournalWriter.open(directory, new Durability(SyncPolicy.NEVER, half))) {
            assertThat(writer.space()).isEqualTo(DiskSpace.LOW);
        }
    }

    @ParameterizedTest
    @EnumSource(SyncPolicy.class)
    @SlowTest
    void aFullDiskRefusesACommitAndLosesNothing(SyncPolicy sync) throws IOException {
        try (TmpfsDisk disk = TmpfsDisk.mount(directory, 6)) {
            Path journal = disk.path().resolve("journal");
            Durability durability = new Durability(sync, 1 << 20);
            long last;
            try (JournalWriter writer = JournalWriter.open(journal, durability)) {
                commitUntilFull(writer);
                await().until(() -> writer.space() == DiskSpace.EXHAUSTED && writer.freeBytes() == 0);
                last = writer.lastRecord();
            }
            assertThat(last).isGreaterThan(5000);
            assertThat(read(journal)).hasSize((int) last - 1);
            assertThatThrownBy(() -> JournalWriter.open(journal, durability)).isInstanceOf(EnvironmentException.class);
        }
    }

    @Test
    @SlowTest
    void aFailedCommitSucceedsOnceThereIsRoom() throws IOException {
        try (TmpfsDisk disk = TmpfsDisk.mount(directory, 8)) {
            Path journal = disk.path().resolve("journal");
            long last;
            try (JournalWriter writer = JournalWriter.open(journal, NO_RESERVE)) {
                Path ballast = disk.fill();
                commitUntilFull(writer);
                last = writer.lastRecord();
                Files.delete(ballast);
                writer.commit();
            }
            assertThat(read(journal)).hasSize((int) last);
        }
    }

    @Test
    @SlowTest
    void aFullDiskPutsOffTheRollAndStillTakesTheEndMark() throws IOException {
        try (TmpfsDisk disk = TmpfsDisk.mount(directory, 4)) {
            Path journal = disk.path().resolve("journal");
            AtomicLong timeMs = new AtomicLong(20_000 * JournalFixture.DAY_MS);
            try (JournalWriter writer = JournalWriter.open(journal, NO_RESERVE, timeMs::get)) {
                disk.fill();
                timeMs.addAndGet(JournalFixture.DAY_MS);
                commit(writer, "x ".repeat(100).split(" "));
            }
            try (JournalReader reader = JournalReader.open(journal)) {
                assertThat(drain(reader)).hasSize(100);
                assertThat(reader.endedCleanly()).isTrue();
            }
        }
    }

    @Test
    @SlowTest
    void aSlowJournalStaysSmallAndGivesBackItsSpareSpace() throws IOException {
        try (TmpfsDisk disk = TmpfsDisk.mount(directory, 64)) {
            try (JournalWriter writer = JournalWriter.open(disk.path(), NO_RESERVE)) {
                commit(writer, "a");
                await().until(() -> disk.usedBytes() > PreallocationThread.MIN_AHEAD_BYTES);
                assertThat(disk.usedBytes()).isLessThan(2 * PreallocationThread.MIN_AHEAD_BYTES);
            }
            assertThat(disk.usedBytes()).isLessThan(256 << 10);
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theCommittingThreadFindsItsPagesPretouched() {
        UnsafeBuffer message = new UnsafeBuffer(new byte[4000]);
        try (JournalWriter writer = JournalWriter.open(directory)) {
            // Untouched, each of these 128 pages would fault. The first rounds also load code.
            await().atMost(Duration.ofSeconds(30)).untilAsserted(() -> {
                long before = pageFaults();
                for (int page = 0; page < 128; page++) {
                    writer.add(EntryKind.MARKET, message, 0, message.capacity());
                    writer.commit();
                }
                assertThat(pageFaults() - before).isLessThan(4);
            });
        }
    }

    private static long pageFaults() throws IOException {
        String stat = Files.readString(Path.of("/proc/thread-self/stat"));
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        return Long.parseLong(fields[7]) + Long.parseLong(fields[9]);
    }

    private static void commitUntilFull(JournalWriter writer) {
        assertThatThrownBy(() -> {
                    for (int i = 0; i < 10_000; i++) {
                        commit(writer, KIBIBYTE);
                    }
                })
                .isInstanceOf(EnvironmentException.class)
                .hasMessageContaining("free some space");
    }
}
