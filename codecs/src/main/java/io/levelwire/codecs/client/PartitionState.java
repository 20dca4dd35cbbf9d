package io.levelwire.codecs.client;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link LevelView} keeps for one run of one appliance. */
final class PartitionState {
    static final int UNKNOWN = -1;

    final List<IndexLevel> indices = new ArrayList<>();
    final int run;
    int indexCount = UNKNOWN;

    /** The latest output that has been applied or given up. */
    long sequence = UNKNOWN;

    /** The latest output that the refresh stream had shown when the subscriber joined. */
    long joinSequence = UNKNOWN;

    /** Null unless the view asks for what it has missed. */
    @Nullable
    GapRecovery recovery;

    PartitionState(int run) {
        this.run = run;
    }

    boolean isComplete() {
        return indexCount != UNKNOWN && indices.size() >= indexCount;
    }

    boolean isBehind() {
        return recovery != null && recovery.isBehind(sequence);
    }
}
