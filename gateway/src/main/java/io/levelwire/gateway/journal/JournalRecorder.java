package io.levelwire.gateway.journal;

import org.agrona.DirectBuffer;

/** Where the sequencer journals its messages: a {@link JournalWriter}, or a filter in front of one. */
public interface JournalRecorder {
    /** Copies a message into the open record. */
    void add(EntryKind kind, DirectBuffer buffer, int offset, int length);

    /** Copies each of these messages into the open record. */
    default void addAll(EntryBatch entries) {
        for (int i = 0; i < entries.count(); i++) {
            add(entries.kind(i), entries.buffer(), entries.offsets()[i], entries.lengths()[i]);
        }
    }

    /** Returns the size of the entries in the open record. */
    default int pendingBytes() {
        return 0;
    }

    /** Appends the open record to the journal. */
    default void commit() {}

    default boolean needsSeekMarker() {
        return false;
    }

    default void addSeekMarker(long inputs, long outputs, long timeNs, boolean feedTime) {}

    /** Tells whether an operator has skipped any of the inputs that are still to come. Only a node that replays its log has such. */
    default boolean hasSkipsAfter(long inputs) {
        return false;
    }

    /** If an input is skipped, passes the outputs that it had caused and returns how many. Otherwise returns -1. */
    default long passSkipped(long input) {
        return -1;
    }
}
