package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.decode.MessageDecoder;
import io.levelwire.gateway.decode.SymbolTable;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.function.Function;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** The journal's side of a {@link Replay}: it hands out the inputs, and compares each output with the next journaled one. */
final class ReplayComparator implements AutoCloseable {
    private final JournalReader reader;
    private final Engine engine;
    private final InputBatch batch;

    /** Outputs that the journal lacks, because its writer has crashed or is yet to write them. */
    private final Deque<MessageCopy> missing = new ArrayDeque<>();

    private boolean started;
    private boolean hasEntry;
    private long record;

    /** How many inputs came before the batch. */
    private long inputsBefore;

    ReplayComparator(JournalReader reader, Engine engine, InputBatch batch) {
        this.reader = reader;
        this.engine = engine;
        this.batch = batch;
    }

    /** Fills the batch with the next record's inputs, and tells whether there were any. */
    boolean readInputs() {
        if (!started) {
            advance();
        }
        if (hasEntry && reader.kind() == EntryKind.OUTPUT) {
            throw difference(reader, null);
        }
        for (long first = record; hasEntry && record == first && reader.kind() != EntryKind.OUTPUT; advance()) {
            batch.entries().add(reader.kind(), reader.buffer(), reader.offset(), reader.length());
        }

        inputsBefore = engine.inputCount();
        return !batch.isEmpty();
    }

    void expect(DirectBuffer buffer, int offset, int length) {
        if (!hasEntry && !reader.endedCleanly()) {
            missing.add(MessageCopy.of(EntryKind.OUTPUT, buffer, offset, length));
        } else if (!hasEntry || reader.kind() != EntryKind.OUTPUT) {
            throw difference(null, MessageCopy.of(EntryKind.OUTPUT, buffer, offset, length));
        } else if (!matches(buffer, offset, length)) {
            throw difference(reader, MessageCopy.of(EntryKind.OUTPUT, buffer, offset, length));
        } else {
            advance();
        }
    }

    void poll() {
        if (!hasEntry) {
            advance();
        }
        while (hasEntry && !missing.isEmpty()) {
            MessageCopy output = missing.remove();
            expect(output.buffer(), 0, output.length());
        }
    }

    /** Passes what an input caused before the engine threw, and then the operator's command. Returns how many outputs. */
    long passSkipped(long input) {
        long sent = 0;
        for (; hasEntry && reader.kind() == EntryKind.OUTPUT; advance()) {
            sent++;
        }
        if (!hasEntry || SkippedInputs.subjectOf(reader) != input) {
            throw new DifferenceException(
                    "the file skips lists input " + input + ", but the journal has no such command after it");
        }
        advance();
        return sent;
    }

    Collection<MessageCopy> missing() {
        return missing;
    }

    boolean hasMore() {
        return hasEntry || batch.hasNext();
    }

    boolean endedCleanly() {
        return !hasEntry && reader.endedCleanly();
    }

    JournalPosition position() {
        return reader.position();
    }

    @Override
    public void close() {
        reader.close();
    }

    private boolean matches(DirectBuffer buffer, int offset, int length) {
        DirectBuffer journaled = reader.buffer();
        int start = reader.offset();
        boolean same = length == reader.length();
        int at = 0;
        for (; same && at + Long.BYTES <= length; at += Long.BYTES) {
            same = buffer.getLong(offset + at) == journaled.getLong(start + at);
        }
        for (; same && at < length; at++) {
            same = buffer.getByte(offset + at) == journaled.getByte(start + at);
        }
        return same;
    }

    private void advance() {
        started = true;
        hasEntry = reader.next();
        record = hasEntry ? reader.record() : record;
    }

    private DifferenceException difference(@Nullable JournalEntry journaled, @Nullable JournalEntry recomputed) {
        MessageDecoder decoder = new MessageDecoder(SymbolTable.of(engine));
        Function<@Nullable JournalEntry, String> text =
                entry -> entry == null ? "nothing" : decoder.decode(entry).text();
        return new DifferenceException("record " + record + " differs, after input " + engine.inputCount()
                + (batch.isEmpty()
                        ? ""
                        : "\n  input:      " + text.apply(batch.copyOf((int) (engine.inputCount() - inputsBefore - 1))))
                + "\n  journal:    " + text.apply(journaled)
                + "\n  recomputed: " + text.apply(recomputed));
    }
}
