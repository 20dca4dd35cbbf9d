package io.levelwire.gateway.cluster;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.core.Entries;
import io.levelwire.gateway.core.Kept;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.journal.Recorder;
import java.nio.file.Path;
import java.util.Arrays;
import org.agrona.DirectBuffer;

/**
 * A node's journal as its core sees it. A node that starts again goes through the cluster's log from the last snapshot, and
 * so through much that its journal already has. That is passed over, and the last of it is checked.
 */
final class Overlap implements Recorder {
    private final Path path;
    private final JournalWriter journal;
    private final byte[] lastOutput;

    private long inputsLeft;
    private long outputsLeft;

    /** Finds how far a journal, which its writer has repaired, goes. */
    Overlap(Path path, JournalWriter journal) {
        this.path = path;
        this.journal = journal;
        byte[] last = {};
        try (Entries entries = Entries.open(path, mark -> true)) {
            while (entries.next()) {
                last = entries.kind() == EntryKind.OUTPUT ? entries.bytes() : last;
            }
            inputsLeft = entries.inputs();
            outputsLeft = entries.outputs();
        }
        lastOutput = last;
    }

    /** Says where the engine starts. */
    void startAt(Engine engine) {
        inputsLeft -= engine.inputCount();
        outputsLeft -= engine.outputCount();
        if (inputsLeft < 0 || outputsLeft < 0) {
            throw mismatch("it ends before the cluster's snapshot, as after a power loss");
        }
    }

    /** Tells whether the engine is still going over what the journal has. */
    boolean isPassing() {
        return inputsLeft > 0 || outputsLeft > 0;
    }

    @Override
    public void add(EntryKind kind, DirectBuffer buffer, int offset, int length) {
        if (!isPassing()) {
            journal.add(kind, buffer, offset, length);
        } else if (kind != EntryKind.OUTPUT
                ? inputsLeft-- == 0
                : outputsLeft-- == 0 || (outputsLeft == 0 && !isLastOutput(buffer, offset, length))) {
            throw mismatch("it is not what the cluster's log gives");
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
    public boolean wantsWaymark() {
        return journal.wantsWaymark() && !isPassing();
    }

    @Override
    public void addWaymark(long inputs, long outputs, long timeNs, boolean feedTime) {
        journal.addWaymark(inputs, outputs, timeNs, feedTime);
    }

    private boolean isLastOutput(DirectBuffer buffer, int offset, int length) {
        return lastOutput.length == 0
                || Arrays.equals(
                        lastOutput,
                        Kept.of(EntryKind.OUTPUT, buffer, offset, length).bytes());
    }

    private EnvironmentException mismatch(String cause) {
        return new EnvironmentException(
                "the journal " + path + " cannot go on: " + cause,
                "move the directory away and start the node again, which rebuilds it from the others");
    }
}
