package io.levelwire.gateway.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.IndexCloseDecoder;
import io.levelwire.codecs.sbe.IndexCloseEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.rig.Outcome;
import io.levelwire.gateway.rig.Places;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.ref.WeakReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
    @TempDir
    Path scratch;

    private Path journal;

    @BeforeEach
    void record() {
        journal = scratch.resolve("journal");
        Outcome.of("calc", Places.example("first"), "--journal", journal).lines();
    }

    @Test
    void oneFlippedByteNamesItsRecord() throws IOException {
        try (Stream<Path> files = Files.list(journal);
                RandomAccessFile queue = new RandomAccessFile(
                        files.filter(file -> file.toString().endsWith(".cq4"))
                                .findFirst()
                                .orElseThrow()
                                .toFile(),
                        "rw")) {
            byte[] start = new byte[1 << 17];
            queue.readFully(start);
            int at = new String(start, StandardCharsets.ISO_8859_1).indexOf("ALDER");
            queue.seek(at);
            queue.write('B');
        }

        Outcome replay = Outcome.of("replay", journal);

        // Header, Start, the calendar and the time zone come before the first listing.
        assertThat(replay.code()).isEqualTo(1);
        assertThat(replay.err()).contains("record 5");
    }

    @Test
    void aWrongLevelUnderAGoodChecksumIsADifference() {
        Path forged = copy(Long.MAX_VALUE, true);

        Outcome replay = Outcome.of("replay", forged);

        assertThat(replay.code()).isEqualTo(1);
        assertThat(replay.err())
                .containsPattern("record \\d+ differs")
                .contains("level=1000.01", "level=1000.00", "input:      ");
    }

    @Test
    void recoveryRegeneratesTheOutputsThatACrashCutOff() {
        Path crashed = copy(2, false);
        int due = (int) Replay.of(crashed).engine().outputCount();
        assertThat(due).isGreaterThan(2);
        assertThat(Replay.of(crashed).summary()).contains("lacks the last " + (due - 2) + " outputs");

        List<Integer> republished = new ArrayList<>();
        try (JournalWriter writer = JournalWriter.open(crashed)) {
            Sequencer sequencer = new Sequencer(
                    writer, (buffer, offset, length) -> republished.add(length), Replay.of(crashed)::resume);
            assertThat(sequencer.engine().outputCount()).isEqualTo(due);
        }

        assertThat(republished).hasSize(due - 2);
        assertThat(Replay.of(crashed).summary()).endsWith(due + " outputs, byte for byte.");
    }

    @Test
    void aResumedEngineLetsGoOfItsReplay() {
        Replay replay = Replay.of(journal);
        DirectBuffer batch = replay.input().buffer();
        Engine engine = replay.resume((buffer, offset, length) -> {});
        WeakReference<Replay> held = new WeakReference<>(replay);
        replay = null;
        System.gc();

        assertThat(held.get()).isNull();
        assertThat(batch.capacity()).isZero();
        assertThat(engine.inputCount()).isPositive();
    }

    @Test
    void aSnapshotIsCompressed() throws IOException {
        Engine engine = Replay.of(journal).engine();
        Path file = new SnapshotStore(journal).take(Long.MAX_VALUE, line -> {});

        assertThat(Files.size(file)).isLessThan(engine.snapshot().length / 2);
        assertThat(SnapshotFile.read(file).state()).isEqualTo(engine.snapshot());
        assertThat(SnapshotFile.timeNs(file)).isEqualTo(engine.timeNs());
    }

    /** Copies the journal up to a number of outputs, perhaps adding a cent to each close. */
    private Path copy(long outputs, boolean forge) {
        Path copy = scratch.resolve("copy");
        JournalWriter writer = JournalWriter.open(copy);
        long seen = 0;
        try (JournalReader reader = JournalReader.open(journal)) {
            while (reader.next() && (reader.kind() != EntryKind.OUTPUT || ++seen <= outputs)) {
                UnsafeBuffer message = new UnsafeBuffer(new byte[reader.length()]);
                message.putBytes(0, reader.buffer(), reader.offset(), reader.length());
                if (forge
                        && new MessageHeaderDecoder().wrap(message, 0).templateId() == IndexCloseDecoder.TEMPLATE_ID) {
                    new IndexCloseEncoder()
                            .wrap(message, MessageHeaderDecoder.ENCODED_LENGTH)
                            .level(100_001);
                }
                writer.add(reader.kind(), message, 0, message.capacity());
                writer.commit();
            }
        }
        writer.abandon();
        return copy;
    }
}
