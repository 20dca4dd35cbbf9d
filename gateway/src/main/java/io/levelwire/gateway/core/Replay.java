package io.levelwire.gateway.core;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.sbe.CommandKind;
import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongHashSet;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Feeds a journal's inputs to an engine and compares every byte of its outputs with the journal's. */
public final class Replay {
    /** How long a live writer may take to journal the outputs of inputs that it has journaled. */
    private static final long WRITER_PATIENCE_NS = TimeUnit.SECONDS.toNanos(20);

    private final Engine engine;
    private final JournalReader reader;
    private final LongHashSet skips;
    private final long firstInput;
    private final long firstOutput;
    private final List<byte[]> cutOff = new ArrayList<>();
    private @Nullable OutputSink successor;
    private @Nullable JournalPosition position;
    private boolean waitsForWriter;
    private boolean hasEntry;
    private boolean endedCleanly;
    private long record;

    private Replay(Path journal, @Nullable Snapshot snapshot) {
        engine = snapshot == null ? new Engine(this::onOutput) : Engine.restore(snapshot.state(), this::onOutput);
        skips = Skips.read(journal);
        firstInput = engine.inputCount();
        firstOutput = engine.outputCount();
        reader = snapshot == null ? JournalReader.open(journal) : JournalReader.open(journal, snapshot.next());
    }

    /**
     * Replays all that there is of a journal: from its start, or from the oldest snapshot if that has been archived.
     *
     * @throws DifferenceException at the first output that differs
     * @throws DamagedJournalException at the first record that is not as it was written
     * @throws EngineFailure at an input that breaks the engine
     */
    public static Replay of(Path journal) {
        boolean whole = !JournalReader.exists(journal) || JournalReader.hasStart(journal);
        return open(journal, whole ? List.of() : new Snapshots(journal).oldestFirst(), line -> {})
                .run(Long.MAX_VALUE);
    }

    /** Replays a journal from its newest snapshot that is sound, and tells the log of those that are not. */
    public static Replay recover(Path journal, Consumer<String> log) {
        return openAtNewest(journal, log).run(Long.MAX_VALUE);
    }

    /** Replays as {@link #recover} does, as far as a number of inputs, and ends where no output is owed. */
    static Replay toSnapshot(Path journal, long inputs, Consumer<String> log) {
        Replay replay = openAtNewest(journal, log);
        replay.waitsForWriter = true;
        return replay.run(inputs);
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
                "%,d inputs%s give the journal's %,d outputs, byte for byte.",
                engine.inputCount() - firstInput,
                firstInput == 0 ? "" : String.format(Locale.ROOT, " after the snapshot at input %,d", firstInput),
                engine.outputCount() - firstOutput - cutOff.size());
        if (endedCleanly) {
            return compared;
        }
        return compared + " The journal has no end mark: it is still being written, or its writer crashed."
                + (cutOff.isEmpty()
                        ? ""
                        : " It lacks the last " + cutOff.size() + " outputs, which recovery regenerates.");
    }

    /** Returns where the next input is, or will be. */
    JournalPosition position() {
        return requireNonNull(position);
    }

    private static Replay openAtNewest(Path journal, Consumer<String> log) {
        List<Path> files = new ArrayList<>(new Snapshots(journal).oldestFirst());
        Collections.reverse(files);
        return open(journal, files, log);
    }

    private static Replay open(Path journal, List<Path> snapshots, Consumer<String> log) {
        for (Path file : snapshots) {
            try {
                return new Replay(journal, Snapshot.read(file));
            } catch (IOException | RuntimeException e) {
                log.accept("warning: " + file + " is passed over: " + e.getMessage());
            }
        }
        return new Replay(journal, null);
    }

    private Replay run(long inputs) {
        try (reader) {
            Batch batch = new Batch();
            advance();
            while (hasEntry && engine.inputCount() < inputs) {
                apply(batch);
            }
            position = reader.position();
            endedCleanly = !hasEntry && reader.endedCleanly();
            return this;
        }
    }

    private void apply(Batch batch) {
        if (reader.kind() == EntryKind.OUTPUT) {
            throw difference(journaled(), "nothing");
        }
        for (long first = record; hasEntry && record == first && reader.kind() != EntryKind.OUTPUT; advance()) {
            batch.add(reader.kind(), reader.buffer(), reader.offset(), reader.length());
        }
        try {
            batch.drainTo(engine, skips.isEmpty() ? Batch.NO_SKIPS : this::skip);
        } catch (DifferenceException | DamagedJournalException | BadInputException | EnvironmentException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new EngineFailure(engine.inputCount(), e);
        }
    }

    /** The journal has what the input caused before the engine broke, and then the operator's command. */
    private boolean skip(long input) {
        if (!skips.contains(input)) {
            return false;
        }
        long sent = 0;
        for (; hasEntry && reader.kind() == EntryKind.OUTPUT; advance()) {
            sent++;
        }
        if (!hasEntry || !isSkipOf(input)) {
            throw new DifferenceException(
                    "the file skips lists input " + input + ", but the journal has no such command after it");
        }
        advance();
        engine.skipInput(sent);
        return true;
    }

    private boolean isSkipOf(long input) {
        try {
            OperatorCommand command =
                    OperatorCommand.decode(new Message(reader.buffer(), reader.offset(), reader.length()));
            return command.kind() == CommandKind.SKIP && command.number() == input;
        } catch (Refused other) {
            return false;
        }
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        if (successor != null) {
            successor.onOutput(buffer, offset, length);
            return;
        }
        if (!hasEntry && waitsForWriter) {
            awaitWriter();
        }
        if (!hasEntry && !reader.endedCleanly()) {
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

    private void awaitWriter() {
        long deadlineNs = System.nanoTime() + WRITER_PATIENCE_NS;
        for (advance(); !hasEntry && !reader.endedCleanly(); advance()) {
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException(
                        "the journal lacks its last outputs, as after a crash", "let `levelwire run` recover it first");
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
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
        hasEntry = reader.next();
        record = hasEntry ? reader.record() : record;
    }

    private String journaled() {
        return MessageText.of(reader.buffer(), reader.offset(), reader.length());
    }

    private DifferenceException difference(String journaled, String recomputed) {
        return new DifferenceException("record " + record + " differs, after input " + engine.inputCount()
                + "\n  journal:    " + journaled + "\n  recomputed: " + recomputed);
    }
}
