package io.levelwire.gateway.sequencer;

import static org.assertj.core.api.Assertions.assertThat;

import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.StampEncoder;
import io.levelwire.gateway.journal.Durability;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.journal.SyncPolicy;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;

/** A sequencer on real journal files that can be crashed and restarted, and a subscriber that outlives it. */
final class CrashableSequencer implements AutoCloseable {
    private static final class Crash extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    final List<String> log = new ArrayList<>();

    /** Every output that was published, once, in the order of its sequence number. */
    final List<ByteBuffer> published = new ArrayList<>();

    private final Path journal;
    private long wallMs = TimeUnit.DAYS.toMillis(20_000);
    private JournalWriter writer;
    private Sequencer sequencer;
    private int outputsUntilCrash = -1;

    CrashableSequencer(Path journal) {
        this.journal = journal;
        start();
    }

    static ByteBuffer copy(DirectBuffer buffer, int offset, int length) {
        return ByteBuffer.wrap(SimulatedFeed.bytes(buffer, offset, length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    Sequencer sequencer() {
        return sequencer;
    }

    /** Recovers as the appliance does, and tells whether a torn tail was cut. */
    boolean start() {
        writer = JournalWriter.open(journal, new Durability(SyncPolicy.NEVER, 0), () -> wallMs);
        sequencer = new Sequencer(writer, this::onOutput, Replay.recover(journal, log::add)::resume);
        return writer.repair().isPresent();
    }

    /** Makes the next start begin a new journal file. */
    void advanceOneDay() {
        wallMs += TimeUnit.DAYS.toMillis(1);
    }

    void process(List<SimulatedFeed.Arrival> batch) {
        batch.forEach(arrival -> arrival.sendTo(sequencer));
        sequencer.process();
    }

    /** Dies once a batch is journaled and this many of its outputs are published, or else at its end. */
    void crashIn(List<SimulatedFeed.Arrival> batch, int outputs) {
        outputsUntilCrash = outputs;
        try {
            process(batch);
            crash();
        } catch (Crash expected) {
            outputsUntilCrash = -1;
        }
    }

    void crash() {
        outputsUntilCrash = -1;
        writer.abandon();
    }

    /** Returns what the journal's last record holds. */
    EntryKind lastKind() {
        try (JournalReader reader = JournalReader.open(journal)) {
            EntryKind kind = null;
            while (reader.next()) {
                kind = reader.kind();
            }
            return kind;
        }
    }

    /** Overwrites the end of the last record. */
    void tear(int bytes) throws IOException {
        JournalPosition end = Replay.recover(journal, log::add).position();
        invert(journal.resolve(end.file()), end.offset() - bytes, bytes);
    }

    Path snapshot() {
        return new SnapshotStore(journal).take(sequencer.engine().inputCount(), log::add);
    }

    static void invert(Path path, long offset, int length) throws IOException {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            for (long at = offset; at < offset + length; at++) {
                file.seek(at);
                int value = file.read();
                file.seek(at);
                file.write(~value);
            }
        }
    }

    @Override
    public void close() {
        writer.close();
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        if (outputsUntilCrash >= 0 && outputsUntilCrash-- == 0) {
            writer.abandon();
            throw new Crash();
        }
        ByteBuffer output = copy(buffer, offset, length);
        long sequence = output.getLong(MessageHeaderDecoder.ENCODED_LENGTH + StampEncoder.sequenceEncodingOffset());
        if (sequence == published.size() + 1) {
            published.add(output);
        } else {
            assertThat(output).as("output %d, sent again", sequence).isEqualTo(published.get((int) sequence - 1));
        }
    }
}
