package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.Bool;
import io.levelwire.codecs.sbe.DirectoryDecoder;
import io.levelwire.codecs.sbe.HeartbeatDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.StampDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The latest level of every index, kept from an appliance's outputs.
 *
 * <p>Feed it the {@link Streams#REFRESH} stream and, once it {@link #isComplete() is complete}, the
 * {@link Streams#LEVELS} stream too. It drops duplicates, reports gaps and skips unknown messages. Where the indices
 * are split over partitions, it merges them. Levels allocate nothing. Not thread-safe.
 *
 * <p>To have gaps filled, call {@link #requestWith}, feed it {@link Streams#RETRANSMISSIONS} as well, and call
 * {@link #poll} in the same loop. What arrives behind a gap then waits, so the listener gets each output once and in order.
 */
public final class LevelView {
    private static final int UNKNOWN = PartitionState.UNKNOWN;

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final StampDecoder stamp = new StampDecoder();
    private final HeartbeatDecoder heartbeat = new HeartbeatDecoder();
    private final RetransmitReplyDecoder reply = new RetransmitReplyDecoder();
    private final ExpandableRingBuffer.MessageConsumer onHeld =
            (buffer, offset, length, head) -> applyHeld(buffer, offset);
    private final RequestSender currentSender = this::sendRequest;
    private final OutputDispatcher dispatcher;
    private final LevelListener listener;
    private @Nullable RequestSender sender;
    private PartitionState[] sources = {new PartitionState(0)};

    /** The appliance that sent the current message. */
    private PartitionState source = sources[0];

    private int partition = 1;

    /** Creates an empty view. */
    public LevelView(LevelListener listener) {
        this.listener = listener;
        dispatcher = new OutputDispatcher(listener);
    }

    /** Tells whether the view has received every index of every partition. */
    public boolean isComplete() {
        for (PartitionState each : sources) {
            if (!each.isComplete()) {
                return false;
            }
        }
        return true;
    }

    /** Tells whether the view is recovering missed outputs, so that its levels may not be the latest. */
    public boolean isBehind() {
        for (PartitionState each : sources) {
            if (each.isBehind()) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many appliances the indices are split over. */
    public int partitions() {
        return sources.length;
    }

    /** Returns the partition, from 1, that sent the latest message. Each partition has its own sequence numbers. */
    public int partition() {
        return partition;
    }

    /** Returns the number of that partition's latest output, or -1 before the first. */
    public long sequence() {
        return source.sequence;
    }

    /** Returns the number to {@link #resumeAfter resume after} in a partition, or -1 if nothing has come from it. */
    public long sequence(int partition) {
        PartitionState state = sources[partition - 1];
        return state.sequence == UNKNOWN ? state.joinSequence : state.sequence;
    }

    /** Returns the run that a partition's numbers belong to. */
    public int run(int partition) {
        return sources[partition - 1].run;
    }

    /** Returns the known indices, in the order in which they were first received. */
    public List<IndexLevel> indices() {
        return Collections.unmodifiableList(dispatcher.indices);
    }

    /** Returns the index with this {@link Symbols#key key}, or null if the view has not received it. */
    public @Nullable IndexLevel index(long key) {
        return dispatcher.byKey.get(key);
    }

    /** Has the view ask for the outputs that it misses. Call it again after connecting anew. */
    public void requestWith(RequestSender requests) {
        sender = requests;
    }

    /**
     * Has the listener get every output of a partition after the one with this number, which is 0 for them all.
     *
     * @throws IllegalStateException unless the view is complete, has a sender of requests and has had no output yet
     */
    public void resumeAfter(int partition, long sequence) {
        if (sequence < 0 || sequence == Long.MAX_VALUE || partition < 1 || partition > sources.length) {
            throw new IllegalArgumentException("there is no output " + sequence + " in partition " + partition);
        }
        select(partition);
        GapRecovery recovery = recovery();
        if (recovery == null || !isComplete() || source.sequence != UNKNOWN) {
            throw new IllegalStateException("resume after requestWith, once the view is complete, and before onOutput");
        }
        source.sequence = sequence;
        recovery.resumeAfter(sequence);
    }

    /** Applies a message of the refresh stream. */
    public void onRefresh(DirectBuffer buffer, int offset) {
        if (open(buffer, offset) && header.templateId() == DirectoryDecoder.TEMPLATE_ID) {
            if (source.recovery == null) {
                source.joinSequence = stamp.sequence();
            }
            // While older outputs are being applied, the latest levels would come and go.
            dispatcher.onDirectory(source, buffer, offset, !source.isBehind());
        }
    }

    /** Applies a message of the levels stream. With its length, less of it is copied if it has to wait behind a gap. */
    public void onOutput(DirectBuffer buffer, int offset) {
        onOutput(buffer, offset, Math.min(Streams.MAX_MESSAGE_LENGTH, buffer.capacity() - offset));
    }

    /** Applies a message of the levels stream. */
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        if (!open(buffer, offset)) {
            return;
        }
        GapRecovery recovery = recovery();
        if (recovery != null && source.sequence == UNKNOWN) {
            source.sequence = source.joinSequence == UNKNOWN ? previous() : Math.min(source.joinSequence, previous());
        }
        if (recovery != null && (previous() > source.sequence || source.isBehind())) {
            boolean stopping = isHeartbeat()
                    && heartbeat.wrapAndApplyHeader(buffer, offset, header).stopping() == Bool.TRUE;
            recovery.hold(buffer, offset, length, stopping);
        } else {
            apply(buffer, offset);
        }
    }

    /** Applies a message of the retransmission stream, which all subscribers share. */
    public void onRetransmission(DirectBuffer buffer, int offset) {
        if (header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            return;
        }
        boolean isReply = header.templateId() == RetransmitReplyDecoder.TEMPLATE_ID;
        stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH);
        int from = isReply ? reply.wrapAndApplyHeader(buffer, offset, header).partition() : stamp.partition();
        GapRecovery recovery = from < 1 || from > sources.length ? null : sources[from - 1].recovery;
        if (recovery == null) {
            return;
        }
        PartitionState state = sources[from - 1];
        if (isReply && recovery.expects(reply)) {
            select(from);
            onReply(recovery);
        } else if (!isReply && state.isBehind() && stamp.run() == state.run && stamp.sequence() == state.sequence + 1) {
            select(from);
            recovery.onProgress();
            apply(buffer, offset);
        }
    }

    /**
     * Applies what was waiting behind a gap that has been filled, and sends the requests that are due.
     *
     * @param nowNs a monotonic time, such as {@link System#nanoTime}
     * @return a count of work done
     */
    public int poll(long nowNs) {
        int work = 0;
        int latest = partition;
        for (int each = 1; each <= sources.length; each++) {
            select(each);
            GapRecovery recovery = source.isComplete() ? recovery() : source.recovery;
            if (recovery != null) {
                int released = recovery.release(onHeld);
                latest = released > 0 ? each : latest;
                work += released;
                if (!recovery.requestAfter(source.sequence, nowNs)) {
                    skipTo(recovery.lastMissing());
                }
            }
        }
        select(latest);
        return work;
    }

    private boolean open(DirectBuffer buffer, int offset) {
        if (header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID) {
            return false;
        }
        stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH);
        if (stamp.partition() < 1 || stamp.partition() > stamp.partitions()) {
            return false;
        }
        if (stamp.partitions() != sources.length) {
            Arrays.stream(sources).forEach(dispatcher::forget);
            sources = Stream.generate(() -> new PartitionState(0))
                    .limit(stamp.partitions())
                    .toArray(PartitionState[]::new);
        }
        select(stamp.partition());
        if (stamp.run() != source.run) {
            dispatcher.forget(source);
            source = new PartitionState(stamp.run());
            sources[partition - 1] = source;
        }
        return true;
    }

    private void select(int number) {
        partition = number;
        source = sources[number - 1];
    }

    /** Returns the current partition's recovery, which begins at the first call, or null if the view makes no requests. */
    private @Nullable GapRecovery recovery() {
        if (source.recovery == null && sender != null) {
            source.recovery = new GapRecovery(currentSender, source.run, partition);
        }
        return source.recovery;
    }

    private boolean sendRequest(DirectBuffer buffer, int offset, int length) {
        return sender != null && sender.send(buffer, offset, length);
    }

    private boolean isHeartbeat() {
        return header.templateId() == HeartbeatDecoder.TEMPLATE_ID;
    }

    /** Returns the number of the output that comes before the current message. */
    private long previous() {
        return isHeartbeat() ? stamp.sequence() : stamp.sequence() - 1;
    }

    private void apply(DirectBuffer buffer, int offset) {
        skipTo(previous());
        if (isHeartbeat()) {
            source.indexCount =
                    heartbeat.wrapAndApplyHeader(buffer, offset, header).indexCount();
            listener.onHeartbeat(heartbeat.stopping() == Bool.TRUE);
        } else if (stamp.sequence() > source.sequence) {
            source.sequence = stamp.sequence();
            dispatcher.onOutput(source, buffer, offset);
        }
    }

    /** Returns false if the message is still behind a gap. */
    private boolean applyHeld(DirectBuffer buffer, int offset) {
        header.wrap(buffer, offset);
        stamp.wrap(buffer, offset + MessageHeaderDecoder.ENCODED_LENGTH);
        if (source.recovery != null && previous() > source.sequence) {
            source.recovery.missing(previous());
            return false;
        }
        apply(buffer, offset);
        return true;
    }

    private void onReply(GapRecovery recovery) {
        RetransmitOutcome outcome = reply.outcome();
        long next = reply.next();
        if (!recovery.onReply(reply)) {
            source.sequence = reply.latest();
        }
        if (outcome != RetransmitOutcome.SENT) {
            listener.onRetransmitRefusal(reply);
        }
        if (outcome == RetransmitOutcome.ARCHIVED) {
            skipTo(Math.min(next - 1, recovery.lastMissing()));
        }
    }

    private void skipTo(long lastMissed) {
        if (source.sequence != UNKNOWN && lastMissed > source.sequence) {
            listener.onGap(source.sequence + 1, lastMissed);
        }
        source.sequence = Math.max(source.sequence, lastMissed);
    }
}
