package io.levelwire.gateway.runtime.cluster;

import io.aeron.ExclusivePublication;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.StampEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.aeron.BacklogPublisher;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.runtime.ApplianceCounters;
import io.levelwire.gateway.runtime.RefreshPublisher;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a node's outputs while that node is the leader.
 *
 * <p>The old leader may have died with outputs unsent. So a new one first sends again, from its own journal, every
 * output that the log does not mark as published. A subscriber drops what it has seen, and so gets each number once and
 * in order.
 */
final class LeaderPublisher implements OutputSink, AutoCloseable {
    /** Subscribers retry a new node once a second. Outputs published before that would reach none of them. */
    private static final long SUBSCRIBER_DISCOVERY_NS = TimeUnit.MILLISECONDS.toNanos(1500);

    /** Far more than the sequencer can add in a duty cycle, so that it catches up. */
    private static final int ENTRIES_PER_CYCLE = 100_000;

    private final UnsafeBuffer heartbeatBuffer = new UnsafeBuffer(new byte[Streams.MAX_MESSAGE_LENGTH]);
    private final StampEncoder stamp = new StampEncoder().wrap(heartbeatBuffer, MessageHeaderEncoder.ENCODED_LENGTH);
    private final Path journal;
    private final ApplianceCounters counters;
    private final BacklogPublisher levels;
    private final ExclusivePublication refresh;
    private final long discoveryDeadlineNs = System.nanoTime() + SUBSCRIBER_DISCOVERY_NS;

    private @Nullable RefreshPublisher refreshPublisher;
    private @Nullable JournalCursor catchUpCursor;
    private long catchUpSequence;
    private boolean live;

    LeaderPublisher(Path journal, DriverConnection connection, ApplianceCounters counters) {
        this.journal = journal;
        this.counters = counters;
        levels = counters.publisher(connection);
        refresh = connection.publishOutputs(Streams.REFRESH);
    }

    /** Starts publishing, from the output after a sequence number. */
    void takeOver(Engine engine, long published) {
        close();
        catchUpCursor = JournalCursor.open(journal, mark -> mark.outputs() <= published);
        catchUpSequence = published;
        refreshPublisher = new RefreshPublisher(engine.directory(), this::heartbeat, refresh);
    }

    boolean isCongested() {
        return levels.isCongested();
    }

    /** Tells whether every output so far has been handed to Aeron. */
    boolean isDrained() {
        return live && levels.isDrained();
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        if (live) {
            levels.onOutput(buffer, offset, length);
        }
    }

    /** Sends what is due, and returns a count of work done. The engine must be between inputs, with its outputs journaled. */
    int poll(Engine engine, long nowNs) {
        int work = levels.drain();
        if (refreshPublisher == null || System.nanoTime() - discoveryDeadlineNs < 0) {
            return work;
        }
        counters.setPublishing(true);
        work += catchUpCursor == null ? 0 : catchUp(catchUpCursor);
        return engine.isLoaded() ? work + refreshPublisher.poll(nowNs) : work;
    }

    /** Stops publishing. A node sends no stopping heartbeat, since the cluster goes on. */
    @Override
    public void close() {
        endCatchUp();
        live = false;
        refreshPublisher = null;
        counters.setPublishing(false);
    }

    private int catchUp(JournalCursor entries) {
        int work = 0;
        for (; work < ENTRIES_PER_CYCLE && levels.isDrained(); work++) {
            if (!entries.next()) {
                endCatchUp();
                live = true;
                break;
            }
            if (entries.kind() == EntryKind.OUTPUT && entries.outputs() > catchUpSequence) {
                catchUpSequence = entries.outputs();
                levels.onOutput(entries.buffer(), entries.offset(), entries.length());
            }
        }
        return work;
    }

    /** While it is catching up, the engine's latest number would show a gap that is not one. */
    private void heartbeat(DirectBuffer buffer, int offset, int length) {
        heartbeatBuffer.putBytes(0, buffer, offset, length);
        if (!live) {
            stamp.sequence(catchUpSequence);
        }
        levels.onOutput(heartbeatBuffer, 0, length);
    }

    private void endCatchUp() {
        CloseHelper.close(catchUpCursor);
        catchUpCursor = null;
    }
}
