package io.levelwire.gateway.core;

import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Feeds a journal's inputs to a new engine and compares every byte of its outputs with the journal's. */
public final class Replay {
    private final Engine engine = new Engine(this::onOutput);
    private final JournalReader reader;
    private final List<byte[]> cutOff = new ArrayList<>();
    private @Nullable OutputSink successor;
    private boolean hasEntry;
    private boolean endedCleanly;
    private long records;

    private Replay(JournalReader reader) {
        this.reader = reader;
    }

    /**
     * Replays a whole journal.
     *
     * @throws DifferenceException at the first output that differs
     * @throws DamagedJournalException at the first record that is not as it was written
     */
    public static Replay of(Path journal) {
        try (JournalReader reader = JournalReader.open(journal)) {
            Replay replay = new Replay(reader);
            replay.run();
            return replay;
        }
    }

    /** Returns the engine as the journal leaves it. */
    public Engine engine() {
        return engine;
    }

    /** Hands the engine to a new driver, which first gets the outputs that a crash kept out of the journal. */
    public Engine resume(OutputSink sink) {
        cutOff.forEach(output -> sink.onOutput(new UnsafeBuffer(output), 0, output.length));
        successor = sink;
        return engine;
    }

    /** Says in a sentence or two what was compared. */
    public String summary() {
        String compared = String.format(
                Locale.ROOT,
                "%,d inputs in %,d records give the journal's %,d outputs, byte for byte.",
                engine.inputCount(),
                records,
                engine.outputCount() - cutOff.size());
        if (endedCleanly) {
            return compared;
        }
        return compared + " The journal has no end mark: it is still being written, or its writer crashed."
                + (cutOff.isEmpty()
                        ? ""
                        : " It lacks the last " + cutOff.size() + " outputs, which recovery regenerates.");
    }

    private void run() {
        Batch inputs = new Batch();
        advance();
        while (hasEntry) {
            if (reader.kind() == EntryKind.OUTPUT) {
                throw difference(journaled(), "nothing");
            }
            long record = reader.record();
            while (hasEntry && reader.record() == record && reader.kind() != EntryKind.OUTPUT) {
                inputs.add(reader.kind(), reader.buffer(), reader.offset(), reader.length());
                advance();
            }
            try {
                inputs.drainTo(engine);
            } catch (DifferenceException | DamagedJournalException e) {
                throw e;
            } catch (RuntimeException e) {
                throw new DifferenceException(
                        "the engine fails on input " + engine.inputCount() + ", in record " + record + ": " + e, e);
            }
        }
        endedCleanly = reader.endedCleanly();
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        if (successor != null) {
            successor.onOutput(buffer, offset, length);
        } else if (!hasEntry && !reader.endedCleanly()) {
            byte[] output = new byte[length];
            buffer.getBytes(offset, output);
            cutOff.add(output);
        } else if (!hasEntry || reader.kind() != EntryKind.OUTPUT) {
            throw difference("nothing", MessageText.of(buffer, offset, length));
        } else if (!matches(buffer, offset, length)) {
            throw difference(journaled(), MessageText.of(buffer, offset, length));
        } else {
            advance();
        }
    }

    private boolean matches(DirectBuffer buffer, int offset, int length) {
        if (length != reader.length()) {
            return false;
        }
        DirectBuffer journaled = reader.buffer();
        int start = reader.offset();
        for (int i = 0; i < length; i++) {
            if (buffer.getByte(offset + i) != journaled.getByte(start + i)) {
                return false;
            }
        }
        return true;
    }

    private void advance() {
        hasEntry = reader.next();
        records = hasEntry ? reader.record() : records;
    }

    private String journaled() {
        return MessageText.of(reader.buffer(), reader.offset(), reader.length());
    }

    private DifferenceException difference(String journaled, String recomputed) {
        return new DifferenceException("record " + records + " differs, after input " + engine.inputCount()
                + "\n  journal:    " + journaled + "\n  recomputed: " + recomputed);
    }
}
