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
import io.levelwire.gateway.runtime.CoreCounters;
import io.levelwire.gateway.runtime.RefreshPublisher;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A node's side of the levels stream. It is silent unless the node leads.
 *
 * <p>The old leader may have died with outputs unsent. So a new one first sends again, from its own journal, all that the log
 * does not say has left. A subscriber drops what it has seen, and so gets each number once and in order.
 */
final class LeaderPublisher implements OutputSink, AutoCloseable {
    /** Subscribers look for a node that has started once a second. Until then it would speak to nobody. */
    private static final long FOUND_WITHIN_NS = TimeUnit.MILLISECONDS.toNanos(1500);

    /** Far more than the core can add in a cycle, so that it catches up. */
    private static final int ENTRIES_PER_CYCLE = 100_000;

    private final UnsafeBuffer beat = new UnsafeBuffer(new byte[Streams.MAX_MESSAGE_LENGTH]);
    private final StampEncoder stamp = new StampEncoder().wrap(beat, MessageHeaderEncoder.ENCODED_LENGTH);
    private final Path journal;
    private final CoreCounters counters;
    private final BacklogPublisher levels;
    private final ExclusivePublication refresh;
    private final long foundNs = System.nanoTime() + FOUND_WITHIN_NS;

    private @Nullable RefreshPublisher refresher;
    private @Nullable JournalCursor arrears;
    private long arrearsAfter;
    private boolean speaking;

    LeaderPublisher(Path journal, DriverConnection link, CoreCounters counters) {
        this.journal = journal;
        this.counters = counters;
        levels = counters.publisher(link);
        refresh = link.publishOutputs(Streams.REFRESH);
    }

    /** Begins to lead, with the outputs after a number. */
    void takeOver(Engine engine, long published) {
        close();
        arrears = JournalCursor.open(journal, mark -> mark.outputs() <= published);
        arrearsAfter = published;
        refresher = new RefreshPublisher(engine.directory(), this::heartbeat, refresh);
    }

    /** Tells whether every output so far has been handed to Aeron. */
    boolean isCurrent() {
        return speaking && levels.isCurrent();
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        if (speaking) {
            levels.onOutput(buffer, offset, length);
        }
    }

    /** Sends what is due, and returns a count of work done. The engine must be between inputs, with its outputs journaled. */
    int poll(Engine engine, long nowNs) {
        int work = levels.drain();
        if (refresher == null || System.nanoTime() - foundNs < 0) {
            return work;
        }
        counters.setPublishing(true);
        work += arrears == null ? 0 : catchUp(arrears);
        return engine.isLoaded() ? work + refresher.poll(nowNs) : work;
    }

    /** Falls silent. A node never says that it is stopping, since the cluster goes on. */
    @Override
    public void close() {
        endArrears();
        speaking = false;
        refresher = null;
        counters.setPublishing(false);
    }

    private int catchUp(JournalCursor entries) {
        int work = 0;
        for (; work < ENTRIES_PER_CYCLE && levels.isCurrent(); work++) {
            if (!entries.next()) {
                endArrears();
                speaking = true;
                break;
            }
            if (entries.kind() == EntryKind.OUTPUT && entries.outputs() > arrearsAfter) {
                arrearsAfter = entries.outputs();
                levels.onOutput(entries.buffer(), entries.offset(), entries.length());
            }
        }
        return work;
    }

    /** While it is catching up, the engine's latest number would show a gap that is not one. */
    private void heartbeat(DirectBuffer buffer, int offset, int length) {
        beat.putBytes(0, buffer, offset, length);
        if (!speaking) {
            stamp.sequence(arrearsAfter);
        }
        levels.onOutput(beat, 0, length);
    }

    private void endArrears() {
        CloseHelper.close(arrears);
        arrears = null;
    }
}
