package io.levelwire.gateway.tool.fix;

import io.levelwire.codecs.sbe.Status;
import java.time.LocalDate;

/** What the subscriber's thread tells the acceptor's. */
sealed interface FeedEvent {
    /** An index is new, or has a new level. */
    record LevelChange(IndexState state) implements FeedEvent {}

    /**
     * A close, its correction, or an index's end.
     *
     * @param state the index's present level, which is a later one if the close is superseded
     */
    record ClosingLevel(
            IndexState state,
            LocalDate date,
            long level,
            int decimals,
            Status status,
            long replaces,
            boolean superseded)
            implements FeedEvent {}

    /** The appliance has begun a new journal, without this index. */
    record IndexRemoval(String key) implements FeedEvent {}

    /** Whether the levels are the appliance's latest. */
    enum SignalState implements FeedEvent {
        CURRENT,
        BEHIND,
        NO_SIGNAL
    }
}
