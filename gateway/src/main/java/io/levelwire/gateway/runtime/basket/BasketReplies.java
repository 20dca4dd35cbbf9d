package io.levelwire.gateway.runtime.basket;

import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.codecs.sbe.BasketOutcome;
import io.levelwire.codecs.sbe.BasketReplyEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.UnsafeBuffer;

/** Offers the replies to requests for baskets. What Aeron does not take in time, the subscriber asks for again. */
final class BasketReplies {
    static final int MAX_ANSWER_BYTES = 128 * 1024;
    private static final int PART_BYTES = 1200;
    private static final int MAX_TEXT_CHARS = 300;
    private static final long PATIENCE_NS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final long PARK_NS = TimeUnit.MICROSECONDS.toNanos(200);

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[Streams.MAX_MESSAGE_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final BasketReplyEncoder reply = new BasketReplyEncoder();
    private final DriverConnection connection;
    private final ExclusivePublication publication;

    /** Whether the last offer timed out. Until one succeeds, no other waits. */
    private boolean blocked;

    BasketReplies(DriverConnection connection) {
        this.connection = connection;
        publication = connection.publishAnswers(Streams.BASKETS);
    }

    Publication publication() {
        return publication;
    }

    void refuse(long client, BasketOutcome outcome, String text) {
        reply.wrapAndApplyHeader(buffer, 0, header)
                .client(client)
                .input(0)
                .start(0)
                .total(0)
                .outcome(outcome)
                .putPart(new byte[0], 0, 0)
                .text(text.substring(0, Math.min(text.length(), MAX_TEXT_CHARS)));
        offer();
    }

    /** Sends as much of a basket as one answer holds, and returns how many bytes that is. */
    int send(long client, BasketMessage basket, int from) {
        int total = basket.bytes().capacity();
        int end = Math.min(total, from + MAX_ANSWER_BYTES);
        for (int at = from; at < end; at += PART_BYTES) {
            int length = Math.min(PART_BYTES, end - at);
            reply.wrapAndApplyHeader(buffer, 0, header)
                    .client(client)
                    .input(basket.input())
                    .start(at)
                    .total(total)
                    .outcome(at + length == end ? BasketOutcome.LAST_PART : BasketOutcome.PART)
                    .putPart(basket.bytes(), at, length)
                    .text("");
            if (!offer()) {
                break;
            }
        }
        return end - from;
    }

    private boolean offer() {
        long deadlineNs = System.nanoTime() + PATIENCE_NS;
        while (!connection.isLost()) {
            long result = publication.offer(buffer, 0, reply.limit());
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
