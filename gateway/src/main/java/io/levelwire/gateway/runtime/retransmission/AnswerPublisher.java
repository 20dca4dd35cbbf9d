package io.levelwire.gateway.runtime.retransmission;

import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Offers outputs and replies to the retransmission stream. What Aeron does not take in time, the subscriber asks for again. */
final class AnswerPublisher {
    /** Longer than the driver takes to drop a subscriber that has stalled. */
    private static final long PATIENCE_NS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final long PARK_NS = TimeUnit.MICROSECONDS.toNanos(200);
    private static final int MAX_TEXT_CHARS = 300;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[Streams.MAX_MESSAGE_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final RetransmitReplyEncoder reply = new RetransmitReplyEncoder();
    private final DriverConnection connection;
    private final ExclusivePublication publication;
    private final int partition;
    private long latest;

    /** Whether the last offer timed out. Until one succeeds, no other waits. */
    private boolean blocked;

    AnswerPublisher(DriverConnection connection, int partition) {
        this.connection = connection;
        this.partition = partition;
        publication = connection.publishRetransmissions();
    }

    /** Returns the most of the log that an answer may take. The driver drops no subscriber that is only so far behind. */
    int maxAnswerBytes() {
        return publication.termBufferLength() / 4;
    }

    /** Sets the number of the latest output, which every reply gives. */
    void latest(long sequence) {
        latest = sequence;
    }

    void refuse(RequestQueue.Request request, RetransmitOutcome outcome, String text) {
        reply(request, outcome, request.first(), text);
    }

    void reply(RequestQueue.Request request, RetransmitOutcome outcome, long next, String text) {
        reply.wrapAndApplyHeader(buffer, 0, header)
                .client(request.client())
                .first(request.first())
                .next(next)
                .latest(latest)
                .partition((short) partition)
                .outcome(outcome)
                .text(text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)));
        offer(buffer, 0, reply.limit());
    }

    /** Tells whether Aeron took the message. */
    boolean offer(DirectBuffer message, int offset, int length) {
        long deadlineNs = System.nanoTime() + PATIENCE_NS;
        while (!connection.isLost()) {
            long result = publication.offer(message, offset, length);
            if (result == Publication.BACK_PRESSURED && !blocked && System.nanoTime() - deadlineNs < 0) {
                LockSupport.parkNanos(PARK_NS);
            } else if (result != Publication.ADMIN_ACTION) {
                blocked = result == Publication.BACK_PRESSURED;
                return result > 0;
            }
        }
        return false;
    }
}
