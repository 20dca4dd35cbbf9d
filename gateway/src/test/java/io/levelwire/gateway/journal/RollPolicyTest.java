package io.levelwire.gateway.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RollPolicyTest {
    private static final long HOUR_MS = TimeUnit.HOURS.toMillis(1);
    private final AtomicLong timeMs = new AtomicLong(20_000 * JournalFixture.DAY_MS);

    @TempDir
    Path journal;

    @Test
    void aFullFileRolls() throws IOException {
        try (JournalWriter writer = open(1 << 20)) {
            for (int i = 0; i < 300; i++) {
                JournalFixture.commit(writer, "x".repeat(9_000));
            }
        }
        assertThat(new JournalDirectory(journal).queueFiles()).hasSize(3);
        assertThat(JournalFixture.read(journal)).hasSize(300);
    }

    @Test
    void eachHourHasOneFileAcrossRestarts() throws IOException {
        try (JournalWriter writer = open(1 << 30)) {
            timeMs.addAndGet(HOUR_MS);
            JournalFixture.commit(writer, "x ".repeat(200).split(" "));
        }
        JournalFixture.commit(open(1 << 30), "same hour").close();
        assertThat(new JournalDirectory(journal).queueFiles()).hasSize(2);
        timeMs.addAndGet(HOUR_MS);
        JournalFixture.commit(open(1 << 30), "next hour").close();
        assertThat(new JournalDirectory(journal).queueFiles()).hasSize(3);
        assertThat(JournalFixture.read(journal)).hasSize(202);
    }

    private JournalWriter open(long bytes) {
        return JournalWriter.open(
                journal, new Durability(SyncPolicy.NEVER, 0, new RollPolicy(bytes, HOUR_MS)), timeMs::get);
    }
}
