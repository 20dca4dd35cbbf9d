package io.levelwire.gateway.journal;

import static io.levelwire.gateway.journal.JournalFixture.commit;
import static io.levelwire.gateway.journal.JournalFixture.file;
import static io.levelwire.gateway.journal.JournalFixture.openOnDay;
import static io.levelwire.gateway.journal.JournalFixture.read;
import static io.levelwire.gateway.journal.JournalFixture.readBytes;
import static io.levelwire.gateway.journal.JournalFixture.writeBytes;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.rig.SlowTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.wire.DocumentContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalCrashTest {
    @TempDir
    Path directory;

    @Test
    @SlowTest
    void aWriterKilledUnderLoadIsContinued() throws Exception {
        Process child = start("load");
        try {
            assertThat(child.inputReader(US_ASCII).readLine()).isEqualTo("ready");
            assertThatThrownBy(() -> JournalWriter.open(directory)).isInstanceOf(EnvironmentException.class);
        } finally {
            child.destroyForcibly().waitFor();
        }
        JournalFixture.tailWithChronicle(directory);
        int survivors = read(directory).size();
        assertThat(survivors).isGreaterThanOrEqualTo(Child.RECORDS_BEFORE_READY);
        commit(openOnDay(directory, 0), "after").close();
        assertThat(read(directory)).hasSize(survivors + 1).endsWith((survivors + 2) + " MARKET after");
    }

    @Test
    @SlowTest
    void aWriterKilledInMidAppendWithChroniclesLockIsContinued() throws Exception {
        commit(openOnDay(directory, 0), "a").abandon();
        Process child = start("stall");
        try {
            assertThat(child.inputReader(US_ASCII).readLine()).isEqualTo("ready");
        } finally {
            child.destroyForcibly().waitFor();
        }
        assertThat(JournalFixture.tailWithChronicle(directory)).isEqualTo(2);
        assertThat(read(directory)).containsExactly("2 MARKET a");
        try (JournalWriter writer = commit(openOnDay(directory, 0), "b")) {
            assertThat(writer.repair().orElseThrow()).contains("record 3 ", "100004 bytes");
        }
        assertThat(read(directory)).containsExactly("2 MARKET a", "3 MARKET b");
        Path file = file(directory, 0);
        assertThat(readBytes(file, JournalFixture.end(file), 100_000).array()).containsOnly(0);
    }

    @Test
    @SlowTest
    void refusingAWriterInThisProcessKeepsOtherProcessesOut() throws Exception {
        JournalWriter writer = JournalWriter.open(directory);
        assertThatThrownBy(() -> JournalWriter.open(directory)).isInstanceOf(EnvironmentException.class);
        Process child = start("load");
        try (writer) {
            assertThat(child.inputReader(US_ASCII).readLine()).contains("already has a writer");
        } finally {
            child.destroyForcibly().waitFor();
        }
    }

    @Test
    void aCompleteRecordBeyondTheWritePositionIsRecovered() throws IOException {
        JournalWriter writer = commit(openOnDay(directory, 0), "a");
        byte[] writePosition = readBytes(file(directory, 0), QueueLayout.WRITE_POSITION_OFFSET, 16)
                .array();
        commit(writer, "b").abandon();
        writeBytes(file(directory, 0), QueueLayout.WRITE_POSITION_OFFSET, writePosition);
        commit(openOnDay(directory, 0), "c").close();
        assertThat(read(directory)).containsExactly("2 MARKET a", "3 MARKET b", "4 MARKET c");
    }

    @ParameterizedTest
    @ValueSource(strings = {"sealed", "empty file", "unfinished header", "no record"})
    void aRollThatWasCutShortIsContinued(String stage) throws IOException {
        commit(openOnDay(directory, 0), "a").abandon();
        commit(openOnDay(directory, 1), "never written").abandon();
        Path next = file(directory, 1);
        new JournalDirectory(directory)
                .writeMarker(file(directory, 0).getFileName().toString());
        writeBytes(next, JournalFixture.positions(next).get(0), new byte[Integer.BYTES]);
        writeBytes(next, QueueLayout.WRITE_POSITION_OFFSET, new byte[16]);
        switch (stage) {
            case "sealed" -> Files.delete(next);
            case "empty file" -> JournalFixture.resize(next, 0);
            case "unfinished header" -> writeBytes(next, 0, new byte[] {0, 0, 0, (byte) 0x80});
            default -> assertThat(QueueFile.isCreated(next)).isTrue();
        }
        try (JournalReader reader = JournalReader.open(directory)) {
            assertThat(JournalFixture.drain(reader)).containsExactly("2 MARKET a");
            commit(openOnDay(directory, 0), "b").close();
            assertThat(JournalFixture.drain(reader)).containsExactly("3 MARKET b");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {JournalDirectory.LOCK, JournalDirectory.MARKER})
    void aCreationThatWasCutShortIsContinued(String leftover) throws IOException {
        Files.createFile(directory.resolve(leftover));
        commit(openOnDay(directory, 0), "a").close();
        assertThat(read(directory)).containsExactly("2 MARKET a");
    }

    private Process start(String mode) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "@" + Path.of(System.getProperty("levelwire.home"), "perf-configs", "common.options"),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Child.class.getName(),
                        mode,
                        directory.toString())
                // Any warning of the JVM or of Chronicle then comes in place of the expected line.
                .redirectErrorStream(true)
                .start();
    }

    /** The process to be killed. It also ends when its parent does. */
    static final class Child {
        static final int RECORDS_BEFORE_READY = 5_000;
        private static final int MAX_RECORDS = 1_000_000;

        private Child() {}

        public static void main(String[] args) throws IOException {
            if (args[0].equals("load")) {
                load(Path.of(args[1]));
            } else {
                stall(Path.of(args[1]));
            }
            System.in.read();
        }

        private static void load(Path directory) {
            AtomicLong timeMs = new AtomicLong(20_000 * JournalFixture.DAY_MS);
            JournalWriter writer = JournalWriter.open(
                    directory, Durability.DEFAULT, () -> timeMs.addAndGet(JournalFixture.DAY_MS / 50));
            for (int i = 1; i <= MAX_RECORDS; i++) {
                commit(writer, "tick " + i);
                if (i == RECORDS_BEFORE_READY) {
                    System.out.println("ready");
                }
            }
        }

        private static void stall(Path directory) {
            SingleChronicleQueue queue = QueueLayout.open(directory, () -> 20_000 * JournalFixture.DAY_MS);
            DocumentContext unfinished = queue.createAppender().writingDocument();
            unfinished.wire().bytes().write("x".repeat(100_000).getBytes(US_ASCII));
            System.out.println("ready");
        }
    }
}
