package io.levelwire.codecs.client;

import io.levelwire.codecs.sbe.BasketOutcome;
import io.levelwire.codecs.sbe.BasketReplyDecoder;
import io.levelwire.codecs.sbe.BasketRequestEncoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.codecs.wire.Symbols;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Fetches one index's {@link IndexBasket}. Feed it {@link Streams#BASKETS} and call {@link #poll} until that returns
 * true. It asks again for what is lost, and waits for an appliance that is busy. Not thread-safe.
 */
public final class BasketQuery {
    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(250);

    private final UnsafeBuffer buffer =
            new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + BasketRequestEncoder.BLOCK_LENGTH]);
    private final BasketRequestEncoder request =
            new BasketRequestEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BasketReplyDecoder reply = new BasketReplyDecoder();
    private final ExpandableArrayBuffer bytes = new ExpandableArrayBuffer();
    private final long client = ThreadLocalRandom.current().nextLong();
    private final RequestSender sender;
    private final long patienceNs;

    private long input;
    private int received;
    private boolean due = true;
    private boolean heard = true;
    private boolean progressed;
    private long heardNs;
    private long activeNs;
    private BasketOutcome outcome = BasketOutcome.NULL_VAL;
    private @Nullable IndexBasket basket;
    private @Nullable String refusal;

    /**
     * Creates a query for an index of a {@link LevelView}.
     *
     * @param sender offers to {@link Streams#BASKET_REQUESTS}; on a cluster, at every node
     * @param patience how long it goes on without a reply, or with none but refusals for being too frequent
     */
    public BasketQuery(IndexLevel index, RequestSender sender, Duration patience) {
        this.sender = sender;
        patienceNs = patience.toNanos();
        request.client(client).index(Symbols.key(index.id())).partition((short) index.partition());
    }

    /**
     * Sends the request that is due, and tells whether there is now a {@link #basket} or a {@link #refusal}.
     *
     * @param nowNs a monotonic time, such as {@link System#nanoTime}
     */
    public boolean poll(long nowNs) {
        if (isDone()) {
            return true;
        }
        heardNs = heard ? nowNs : heardNs;
        activeNs = progressed ? nowNs : activeNs;
        heard = false;
        progressed = false;
        if (nowNs - heardNs > patienceNs) {
            refusal = outcome == BasketOutcome.TOO_FREQUENT
                    ? "too many subscribers are asking for baskets; ask again later"
                    : "no appliance answers requests for baskets; check that it runs, and the request channel";
            return true;
        }
        if (due || nowNs - activeNs > RETRY_NS) {
            request.input(input).start(received);
            due = !sender.send(buffer, 0, buffer.capacity());
            activeNs = nowNs;
        }
        return false;
    }

    /** Applies a message of the basket stream, which all subscribers share. */
    public void onReply(DirectBuffer message, int offset) {
        if (isDone()
                || header.wrap(message, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != BasketReplyDecoder.TEMPLATE_ID
                || reply.wrapAndApplyHeader(message, offset, header).client() != client) {
            return;
        }
        outcome = reply.outcome();
        heard |= outcome != BasketOutcome.TOO_FREQUENT;
        switch (outcome) {
            case PART, LAST_PART -> onPart();
            case PENDING, TOO_FREQUENT -> {}
            case EXPIRED -> received = 0;
            default -> {
                reply.skipPart();
                refusal = reply.text();
            }
        }
    }

    /** Returns the basket, once all of it has come. */
    public @Nullable IndexBasket basket() {
        return basket;
    }

    /** Returns why there will be no basket, once that is known. */
    public @Nullable String refusal() {
        return refusal;
    }

    /** Returns the outcome of the latest reply, or {@code NULL_VAL} if there has been none. */
    public BasketOutcome outcome() {
        return outcome;
    }

    private boolean isDone() {
        return basket != null || refusal != null;
    }

    private void onPart() {
        if (reply.start() != received || (received > 0 && reply.input() != input)) {
            return;
        }
        input = reply.input();
        received += reply.getPart(bytes, received, reply.partLength());
        progressed = true;
        due = outcome == BasketOutcome.LAST_PART;
        if (received == reply.total()) {
            basket = IndexBasket.decode(bytes);
        }
    }
}
