package io.levelwire.gateway.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class PageCacheTest {
    private static final int MIB = 1 << 20;

    @Test
    @EnabledOnOs(OS.LINUX)
    void oldRecordsLeaveThePageCacheAndCanStillBeRead(@TempDir Path directory) throws IOException {
        assumeTrue(
                Set.of("ext4", "xfs").contains(Files.getFileStore(directory).type()), "needs a file system on a disk");
        String text = "x".repeat(MIB);
        int records = (int) (ActiveFile.CACHED_BYTES / MIB) + 12;
        try (JournalWriter writer = JournalFixture.openOnDay(directory, 0)) {
            for (int i = 0; i < records; i++) {
                JournalFixture.commit(writer, text);
            }
            try (FileChannel file = FileChannel.open(JournalFixture.file(directory, 0))) {
                MappedByteBuffer old = file.map(FileChannel.MapMode.READ_ONLY, 4L * MIB, 4L * MIB);
                await().atMost(Duration.ofSeconds(30)).until(() -> !old.isLoaded());
            }
        }
        assertThat(JournalFixture.read(directory)).hasSize(records).allMatch(entry -> entry.endsWith(text));
    }
}
