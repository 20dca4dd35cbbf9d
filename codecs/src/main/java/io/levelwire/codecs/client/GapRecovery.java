package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitReplyDecoder;
import io.levelwire.codecs.sbe.RetransmitRequestEncoder;
import io.levelwire.codecs.wire.Streams;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableRingBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The state of one appliance's retransmission: the live messages that wait behind a gap, and when to ask for what is
 * missing, to ask again, or to give up.
 */
final class GapRecovery {
    private static final int FIRST_HELD_BYTES = 64 * 1024;
    private static final int MAX_HELD_BYTES = 32 * 1024 * 1024;
    private static final int RELEASES_PER_POLL = 1024;

    /** Keeps a subscriber below the appliance's limit on requests. */
    private static final long SPACING_NS = TimeUnit.MILLISECONDS.toNanos(5);

    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(500);

    /** A gap is given up after this many requests that a live appliance has not served. */
    private static final int MAX_FAILURES = 20;

    /** A request that nobody listens for counts as this many. */
    private static final int UNSENT_FAILURES = 5;

    private final ExpandableRingBuffer held = new ExpandableRingBuffer(FIRST_HELD_BYTES, MAX_HELD_BYTES, false);
    private final UnsafeBuffer buffer =
            new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + RetransmitRequestEncoder.BLOCK_LENGTH]);
    private final RetransmitRequestEncoder request =
            new RetransmitRequestEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
    private final long client = ThreadLocalRandom.current().nextLong();
    private final RequestSender sender;

    /** The last output that is known to be missing. */
    private long lastMissing = PartitionState.UNKNOWN;

    /** Whether it has yet to learn how far the appliance is ahead. */
    private boolean resuming;

    private long resumedAt;

    private boolean awaitingReply;
    private long requested;
    private long requestNs;
    private boolean sent;
    private int failures;
    private boolean heardSinceRequest;
    private boolean stopping;
    private boolean unreachable;

    GapRecovery(RequestSender sender, int run, int partition) {
        this.sender = sender;
        request.client(client).run(run).partition((short) partition);
    }

    /** Tells whether a live message has to wait, in a view that has the outputs up to a number. */
    boolean isBehind(long sequence) {
        return resuming || sequence < lastMissing || !held.isEmpty();
    }

    long lastMissing() {
        return lastMissing;
    }

    void missing(long last) {
        lastMissing = Math.max(lastMissing, last);
    }

    void resumeAfter(long sequence) {
        resuming = true;
        resumedAt = sequence + 1;
    }

    /** Keeps a live message for later. If there is no room, it drops those before it, which widens the gap. */
    void hold(DirectBuffer message, int offset, int length, boolean isLast) {
        heardSinceRequest = true;
        stopping = isLast;
        if (!held.append(message, offset, length)) {
            held.reset(FIRST_HELD_BYTES);
            held.append(message, offset, length);
        }
    }

    /** Hands over held messages until one is declined. Returns a count of work done. */
    int release(ExpandableRingBuffer.MessageConsumer consumer) {
        return held.isEmpty() || held.consume(consumer, RELEASES_PER_POLL) == 0 ? 0 : 1;
    }

    /** Notes that a missing output has come. */
    void onProgress() {
        failures = 0;
    }

    /** Tells whether a reply is to the latest request. */
    boolean expects(RetransmitReplyDecoder reply) {
        return awaitingReply && reply.client() == client && reply.first() == requested;
    }

    /** Takes the reply to the latest request. Returns false if the number to resume from is not one of this run. */
    boolean onReply(RetransmitReplyDecoder reply) {
        RetransmitOutcome outcome = reply.outcome();

        if (outcome == RetransmitOutcome.SENT || outcome == RetransmitOutcome.ARCHIVED) {
            missing(resuming ? reply.latest() : 0);
            resuming = false;
            awaitingReply = false;
        } else if (outcome == RetransmitOutcome.TOO_FREQUENT) {
            failures = 0;
        } else if (outcome == RetransmitOutcome.AHEAD && resuming && requested == resumedAt) {
            // Only the number that was given can be wrong. Live outputs after it may be ahead of the journal for a
            // moment.
            resuming = false;
            return false;
        }
        return true;
    }

    /** Asks for what comes after a number, if a request is due. Returns false if the gap has to be given up. */
    boolean requestAfter(long sequence, long nowNs) {
        if (!resuming && sequence >= lastMissing) {
            awaitingReply = false;
            failures = 0;
            return true;
        }
        if (requested != 0 && nowNs - requestNs < (awaitingReply ? RETRY_NS : SPACING_NS)) {
            return true;
        }
        // A silent appliance may be restarting, and will then answer.
        if (awaitingReply && (heardSinceRequest || stopping)) {
            failures += sent ? 1 : UNSENT_FAILURES;
        }
        requested = sequence + 1;
        requestNs = nowNs;
        heardSinceRequest = false;
        long count = resuming ? Streams.MAX_RETRANSMIT_COUNT : lastMissing - sequence;
        request.first(requested).count((int) Math.min(count, Streams.MAX_RETRANSMIT_COUNT));
        sent = sender.send(buffer, 0, buffer.capacity());
        awaitingReply = failures < MAX_FAILURES && (sent || !unreachable);
        unreachable = !sent && !awaitingReply;
        if (!awaitingReply) {
            resuming = false;
            failures = 0;
        }
        return awaitingReply;
    }
}
