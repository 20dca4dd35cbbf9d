package io.levelwire.gateway.runtime.cluster;

import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.JournalRetention;
import io.levelwire.gateway.sequencer.MessageCopy;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.SkippedInputs;
import java.nio.file.Path;
import java.util.Arrays;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.collections.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Records a node's journal. A restarted node replays the cluster's log from the last snapshot, much of which its
 * journal already has. Those entries are compared, not written again.
 */
final class CatchUpRecorder implements JournalRecorder, AutoCloseable {
    private static final String REBUILD =
            "move the directory away and start the node again, which rebuilds it from the others";

    private static final String ENDS_EARLY = "it ends before the cluster's snapshot, as after a power loss";

    private final Path path;
    private final JournalWriter journal;
    private final LongHashSet skips;
    private final long lastSkip;

    /** At the next entry that the log should give, while there is one. */
    private @Nullable JournalCursor cursor;

    /** The input count of the latest snapshot of the cluster that this node has loaded or begun. */
    private long snapshotInputs;

    CatchUpRecorder(Path path, JournalWriter journal) {
        this.path = path;
        this.journal = journal;
        skips = SkippedInputs.read(path);
        lastSkip = skips.stream().mapToLong(Long::longValue).max().orElse(0);
    }

    /** Returns the engine as it was after a number of inputs, from the journal's own snapshots and entries. */
    Engine engineAfter(long inputs, OutputSink sink) {
        Replay replay = Replay.upTo(path, inputs);
        if (replay.engine().inputCount() != inputs) {
            throw mismatch(ENDS_EARLY, REBUILD);
        }
        return replay.resume(sink);
    }

    /** Positions the comparison at the engine's input count. */
    void startAt(Engine engine) {
        JournalCursor entries = JournalCursor.open(path, mark -> mark.inputs() <= engine.inputCount());
        cursor = entries;
        do {
            advance(entries);
        } while (isCatchingUp() && entries.input() <= engine.inputCount());
        snapshotInputs = engine.inputCount();
        JournalRetention.keepFromInput(path, snapshotInputs);
        if ((entries.inputs() < engine.inputCount() || entries.outputs() < engine.outputCount()) && !beginsAt(engine)) {
            throw mismatch(ENDS_EARLY, REBUILD);
        }
    }

    /** Tells whether anything has been written to a journal. */
    static boolean hasEntries(Path journal) {
        try (JournalCursor entries = JournalCursor.open(journal, mark -> true)) {
            return entries.next();
        }
    }

    /** Lets the journal be archived up to the cluster's snapshot before this one, since this one may yet fail. */
    void onSnapshot(long inputs) {
        JournalRetention.keepFromInput(path, snapshotInputs);
        snapshotInputs = inputs;
    }

    /** See {@link JournalWriter#avoidCallersCpu}. */
    void avoidCallersCpu() {
        journal.avoidCallersCpu();
    }

    /** Tells whether the engine is still replaying entries that the journal has. */
    boolean isCatchingUp() {
        return cursor != null;
    }

    /** A leader has had all of the log. If its journal has more, it would give out numbers that have been used. */
    void requireCaughtUp() {
        if (isCatchingUp()) {
            throw mismatch(
                    "it has inputs that the cluster's log has lost",
                    "keep it, since its levels were published, and start a new cluster");
        }
    }

    @Override
    public void add(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        JournalCursor entries = cursor;
        if (entries == null) {
            journal.add(kind, buffer, offset, length);
        } else if (entries.kind() == kind
                && Arrays.equals(
                        entries.bytes(),
                        MessageCopy.of(kind, buffer, offset, length).bytes())) {
            advance(entries);
        } else {
            throw mismatch("at input " + entries.input() + " it is not what the cluster's log gives", REBUILD);
        }
    }

    @Override
    public boolean hasSkipsAfter(long inputs) {
        return inputs < lastSkip;
    }

    @Override
    public long passSkipped(long input) {
        if (!skips.contains(input)) {
            return -1;
        }
        long sent = 0;
        for (; cursor != null && cursor.kind() == EntryKind.OUTPUT; advance(cursor)) {
            sent++;
        }
        if (cursor == null || SkippedInputs.subjectOf(cursor) != input) {
            throw mismatch("the file skips lists input " + input + ", but no such command follows it", REBUILD);
        }
        advance(cursor);
        return sent;
    }

    @Override
    public int pendingBytes() {
        return journal.pendingBytes();
    }

    @Override
    public void commit() {
        journal.commit();
    }

    @Override
    public boolean needsSeekMarker() {
        return journal.needsSeekMarker() && !isCatchingUp();
    }

    @Override
    public void addSeekMarker(long inputs, long outputs, long timeNs, boolean feedTime) {
        journal.addSeekMarker(inputs, outputs, timeNs, feedTime);
    }

    @Override
    public void close() {
        CloseHelper.close(cursor);
        cursor = null;
    }

    /** The journal of a node that has just rejoined has only its seed. */
    private boolean beginsAt(Engine engine) {
        return !hasEntries(path) && Replay.of(path).engine().inputCount() == engine.inputCount();
    }

    private void advance(JournalCursor entries) {
        if (!entries.next()) {
            close();
        }
    }

    private EnvironmentException mismatch(String cause, String remedy) {
        return new EnvironmentException("the journal " + path + " cannot go on: " + cause, remedy);
    }
}
