package io.levelwire.gateway.aeron;

import io.aeron.Counter;
import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.engine.output.OutputSink;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;

/**
 * Offers outputs to Aeron without ever waiting.
 *
 * <p>A back-pressured offer would be lost to every subscriber. So it goes to a backlog, which carries the stream over
 * the moment that the driver needs to drop a slow subscriber from flow control. Only when that is full is an output
 * dropped, and then its sequence number shows as a gap. Allocates nothing; not thread-safe.
 */
public final class BacklogPublisher implements OutputSink {
    private static final int BACKLOG_BYTES = 32 * 1024 * 1024;
    private static final int DRAIN_BYTES = 16 * 1024;

    private final ExclusivePublication publication;
    private final Counter dropped;
    private final ExpandableRingBuffer backlog = new ExpandableRingBuffer(BACKLOG_BYTES, BACKLOG_BYTES, true);
    private final ExpandableRingBuffer.MessageConsumer resend;
    private int budgetBytes;

    public BacklogPublisher(ExclusivePublication publication, Counter dropped) {
        this.publication = publication;
        this.dropped = dropped;
        resend = (buffer, offset, length, headOffset) -> (budgetBytes -= length) >= 0 && offer(buffer, offset, length);
    }

    @Override
    public void onOutput(DirectBuffer buffer, int offset, int length) {
        // One duty cycle can publish more than the backlog holds, so it has to shrink while outputs are being added.
        if (!backlog.isEmpty()) {
            drain();
        }
        if ((!backlog.isEmpty() || !offer(buffer, offset, length)) && !backlog.append(buffer, offset, length)) {
            dropped.incrementRelease();
        }
    }

    /** Tells whether Aeron has taken everything so far. */
    public boolean isDrained() {
        return backlog.isEmpty();
    }

    /** Tells whether the backlog is over half full. */
    public boolean isCongested() {
        return backlog.size() > BACKLOG_BYTES / 2;
    }

    /** Sends some of the backlog. Returns a count of work done. */
    public int drain() {
        budgetBytes = DRAIN_BYTES;
        return backlog.isEmpty() ? 0 : backlog.consume(resend, Integer.MAX_VALUE);
    }

    /** Returns false if the offer should be retried. Having no subscriber counts as success. */
    private boolean offer(DirectBuffer buffer, int offset, int length) {
        long result = publication.offer(buffer, offset, length);
        if (result == Publication.ADMIN_ACTION) {
            result = publication.offer(buffer, offset, length);
        }
        return result != Publication.BACK_PRESSURED && result != Publication.ADMIN_ACTION;
    }
}
