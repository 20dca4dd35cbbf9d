package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.aeron.DriverLostException;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.FileLocation;
import io.levelwire.gateway.journal.DamagedJournalException;
import io.levelwire.gateway.journal.JournalEntry;
import io.levelwire.gateway.journal.JournalPosition;
import io.levelwire.gateway.journal.JournalReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Feeds a journal's inputs to an engine and compares every byte of its outputs with the journal's.
 *
 * <p>It throws a {@link DifferenceException} at the first output that differs, a {@link DamagedJournalException} at the first
 * record that is not as it was written, and an {@link EngineFailureException} at an input on which the engine throws.
 */
public final class Replay implements AutoCloseable {
    /** How long a live writer may take to journal the outputs of inputs that it has journaled. */
    private static final long WRITER_TIMEOUT_NS = TimeUnit.SECONDS.toNanos(20);

    private final Engine engine;
    private final ReplayComparator comparator;
    private final LongHashSet skips;
    private final long firstInput;
    private final long firstOutput;
    private final boolean isArchive;
    private final InputBatch batch = new InputBatch();

    private OutputSink listener = (buffer, offset, length) -> {};
    private final OutputRelay relay = new OutputRelay(this::onOutput);

    private Replay(Path path, @Nullable SnapshotFile snapshot) {
        engine = snapshot == null ? new Engine(relay) : Engine.restore(snapshot.state(), relay);
        skips = SkippedInputs.read(path);
        isArchive = !JournalReader.exists(path);
        firstInput = engine.inputCount();
        firstOutput = engine.outputCount();
        comparator = new ReplayComparator(
                JournalReader.open(path, snapshot == null ? JournalPosition.START : snapshot.next()), engine, batch);
    }

    /** Replays a journal from the earliest place that it still has. */
    public static Replay of(Path journal) {
        return openEarliest(journal).runToEnd();
    }

    /** Replays a journal from its newest valid snapshot, and logs those that are invalid. */
    public static Replay recover(Path journal, Consumer<String> log) {
        return open(journal, ReplayStart.ANY, log).runToEnd();
    }

    /** Replays a journal as far as a number of inputs, or to its end if it has fewer. */
    public static Replay upTo(Path journal, long inputs) {
        try (Replay replay = open(journal, new ReplayStart(Long.MAX_VALUE, inputs, engine -> true), line -> {})) {
            while (replay.next(inputs)) {
                replay.apply();
            }
            return replay;
        }
    }

    /** Opens a journal at its start, or at the oldest snapshot if that has been archived. */
    public static Replay openEarliest(Path journal) {
        boolean hasStart = !JournalReader.isReadable(journal) || JournalReader.hasStart(journal);
        return open(
                journal, hasStart ? List.of() : new SnapshotStore(journal).oldestFirst(), ReplayStart.ANY, line -> {});
    }

    /** Opens a journal at the newest valid snapshot that is early enough, or else at its start. */
    public static Replay open(Path journal, ReplayStart start, Consumer<String> log) {
        return open(journal, new SnapshotStore(journal).newestFirst(), start, log);
    }

    /** Replays as {@link #recover} does, as far as a number of inputs, and ends where the journal lacks no output. */
    static Replay toSnapshot(Path path, long inputs, Consumer<String> log) {
        try (Replay replay = open(path, ReplayStart.ANY, log)) {
            while ((replay.batch.hasNext() || replay.engine.inputCount() < inputs) && replay.next()) {
                replay.apply();
            }
            long deadlineNs = System.nanoTime() + WRITER_TIMEOUT_NS;
            for (; !replay.comparator.missing().isEmpty(); replay.poll()) {
                if (System.nanoTime() > deadlineNs) {
                    throw new EnvironmentException(
                            "the journal lacks its last outputs, as after a crash",
                            "let `levelwire run` recover it first");
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
            }
            return replay;
        }
    }

    /** Returns the engine as far as the replay has come. */
    public Engine engine() {
        return engine;
    }

    /** Passes each further output to a sink, once it has been compared. */
    public void listen(OutputSink sink) {
        listener = sink;
    }

    /** Moves to the next input, which {@link #apply} must follow. Returns false at the end. */
    public boolean next() {
        return next(Long.MAX_VALUE);
    }

    private boolean next(long lastInput) {
        while (engine.inputCount() < lastInput && (batch.next() || (comparator.readInputs() && batch.next()))) {
            if (skips.isEmpty() || !skips.contains(engine.inputCount() + 1)) {
                return true;
            }
            engine.skipInput(comparator.passSkipped(engine.inputCount() + 1));
        }
        return false;
    }

    /** Returns the current input. */
    public JournalEntry input() {
        return batch;
    }

    /** Gives the current input to the engine. */
    public void apply() {
        apply(false);
    }

    private void apply(boolean wholeRun) {
        try {
            if (wholeRun) {
                batch.applyRunTo(engine);
            } else {
                batch.applyTo(engine);
            }
        } catch (DifferenceException
                | DamagedJournalException
                | BadInputException
                | EnvironmentException
                | DriverLostException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new EngineFailureException(engine.inputCount(), e);
        }
    }

    /** After the end, polls for what a live writer has added since. */
    public void poll() {
        comparator.poll();
    }

    /** Tells whether it has reached the end mark of a clean stop. */
    public boolean endedCleanly() {
        return comparator.endedCleanly();
    }

    /** Hands the engine to a sequencer, whose sink first gets the outputs that a crash kept out of the journal. */
    public Engine resume(OutputSink sink) {
        comparator.missing().forEach(output -> sink.onOutput(output.buffer(), 0, output.length()));
        relay.redirect(sink);
        // A decoder of the engine points into the batch until the next message of its type, which may never come.
        batch.entries().release();
        return engine;
    }

    /** Says in a sentence or two what was compared. */
    public String summary() {
        int missing = comparator.missing().size();
        String compared = String.format(
                Locale.ROOT,
                "%,d inputs%s give the journal's %,d outputs, byte for byte.",
                engine.inputCount() - firstInput,
                firstInput == 0 ? "" : String.format(Locale.ROOT, " after the snapshot at input %,d", firstInput),
                engine.outputCount() - firstOutput - missing);
        if (endedCleanly() || comparator.hasMore()) {
            return compared;
        }
        if (isArchive) {
            return compared + " The archive ends there, and its journal has what follows.";
        }
        return compared + " The journal has no end mark: it is still being written, or its writer crashed."
                + (missing == 0 ? "" : " It lacks the last " + missing + " outputs, which recovery regenerates.");
    }

    @Override
    public void close() {
        comparator.close();
    }

    /** Returns where the next input is, or will be. */
    JournalPosition position() {
        return comparator.position();
    }

    private static Replay open(Path journal, List<Path> snapshots, ReplayStart start, Consumer<String> log) {
        boolean tooLate = false;
        for (Path file : snapshots) {
            try {
                if (SnapshotStore.inputCountOf(file) <= start.inputs()
                        && (start.timeNs() == Long.MAX_VALUE || SnapshotFile.timeNs(file) <= start.timeNs())) {
                    Replay replay = new Replay(journal, SnapshotFile.read(file));
                    if (start.accepts().test(replay.engine)) {
                        return replay;
                    }
                    replay.close();
                }
                tooLate = true;
            } catch (IOException | RuntimeException e) {
                log.accept("warning: " + file + " is passed over: " + e.getMessage());
            }
        }
        if (tooLate && !JournalReader.hasStart(journal)) {
            throw new BadInputException(
                    FileLocation.of(journal),
                    "the files that lead up to that time are archived or deleted",
                    "give --archive DIR, or move them back");
        }
        Path seed = new SnapshotStore(journal).seedFile();
        try {
            return new Replay(journal, Files.exists(seed) ? SnapshotFile.read(seed) : null);
        } catch (IOException e) {
            throw new DifferenceException(
                    "the journal begins from " + seed + ", which cannot be used: " + e.getMessage());
        }
    }

    private Replay runToEnd() {
        try (Replay replay = this) {
            while (next()) {
                apply(skips.isEmpty());
            }
            return replay;
        }
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        comparator.expect(buffer, offset, length);
        listener.onOutput(buffer, offset, length);
    }
}
