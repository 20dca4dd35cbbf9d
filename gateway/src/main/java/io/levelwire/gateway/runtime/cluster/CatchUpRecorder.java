package io.levelwire.gateway.runtime.cluster;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.sequencer.JournalCursor;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.nio.file.Path;
import java.util.Arrays;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Records a node's journal. A restarted node replays the cluster's log from the last snapshot, much of which its
 * journal already has. Those entries are compared, not written again.
 */
final class CatchUpRecorder implements JournalRecorder, AutoCloseable {
    private static final String REBUILD =
            "move the directory away and start the node again, which rebuilds it from the others";

    private final Path path;
    private final JournalWriter journal;

    /** At the next entry that the log should give, while there is one. */
    private @Nullable JournalCursor cursor;

    CatchUpRecorder(Path path, JournalWriter journal) {
        this.path = path;
        this.journal = journal;
    }

    /** Positions the comparison at the engine's input count. */
    void startAt(Engine engine) {
        JournalCursor entries = JournalCursor.open(path, mark -> mark.inputs() <= engine.inputCount());
        cursor = entries;
        do {
            advance(entries);
        } while (isCatchingUp() && entries.input() <= engine.inputCount());
        if (entries.inputs() < engine.inputCount() || entries.outputs() < engine.outputCount()) {
            throw mismatch("it ends before the cluster's snapshot, as after a power loss", REBUILD);
        }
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

    private void advance(JournalCursor entries) {
        if (!entries.next()) {
            close();
        }
    }

    private EnvironmentException mismatch(String cause, String remedy) {
        return new EnvironmentException("the journal " + path + " cannot go on: " + cause, remedy);
    }
}
