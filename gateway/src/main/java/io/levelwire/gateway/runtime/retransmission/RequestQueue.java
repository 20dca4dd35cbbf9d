package io.levelwire.gateway.runtime.retransmission;

import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.sbe.RetransmitOutcome;
import io.levelwire.codecs.sbe.RetransmitRequestDecoder;
import io.levelwire.codecs.wire.Streams;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;
import org.agrona.collections.Long2LongCounterMap;
import org.jspecify.annotations.Nullable;

/** Refuses the requests that are absurd or too frequent, and keeps the others in order: one for each client. */
final class RequestQueue implements FragmentHandler {
    private static final int MAX_PER_CLIENT_AND_SECOND = 250;
    private static final int MAX_CLIENTS_PER_SECOND = 4096;
    private static final int MAX_WAITING = 256;
    private static final int FRAGMENTS_PER_POLL = 64;

    /** A request, and the core's latest duty cycle when it came. */
    record Request(long client, int run, long first, int count, long dutyCycle) {}

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final RetransmitRequestDecoder decoder = new RetransmitRequestDecoder();
    private final Map<Long, Request> waiting = new LinkedHashMap<>();
    private final Long2LongCounterMap requestsThisSecond = new Long2LongCounterMap(0);
    private final int partition;
    private final AnswerPublisher answers;
    private final LongSupplier dutyCycle;
    private long secondEndNs = System.nanoTime();

    RequestQueue(int partition, AnswerPublisher answers, LongSupplier dutyCycle) {
        this.dutyCycle = dutyCycle;
        this.partition = partition;
        this.answers = answers;
    }

    /** Takes the requests that have come, or discards them if another node is to answer. */
    void poll(Subscription requests, boolean answering, long nowNs) {
        if (nowNs - secondEndNs >= 0) {
            secondEndNs = nowNs + TimeUnit.SECONDS.toNanos(1);
            requestsThisSecond.clear();
        }
        requests.poll(answering ? this : (buffer, offset, length, frame) -> {}, FRAGMENTS_PER_POLL);
    }

    /**
     * Removes the request that has waited longest. Outputs are published before they are journaled, so one that is ahead of
     * the journal stays until the core has ended a duty cycle since it came.
     *
     * @param latest the journal's latest output, read after {@code endedCycle}
     */
    @Nullable
    Request next(long endedCycle, long latest) {
        for (Request request : waiting.values()) {
            if (request.first() <= latest + 1 || request.dutyCycle() != endedCycle) {
                return waiting.remove(request.client());
            }
        }
        return null;
    }

    @Override
    public void onFragment(DirectBuffer buffer, int offset, int length, Header frame) {
        if (length < MessageHeaderDecoder.ENCODED_LENGTH + RetransmitRequestDecoder.BLOCK_LENGTH
                || header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != RetransmitRequestDecoder.TEMPLATE_ID
                || decoder.wrapAndApplyHeader(buffer, offset, header).partition() != partition) {
            return;
        }
        Request request =
                new Request(decoder.client(), decoder.run(), decoder.first(), decoder.count(), dutyCycle.getAsLong());
        if (request.first() < 1 || request.count() < 1 || request.count() > Streams.MAX_RETRANSMIT_COUNT) {
            answers.refuse(
                    request,
                    RetransmitOutcome.BAD_RANGE,
                    request.count() + " outputs from " + request.first() + " is no range; ask for 1 to "
                            + Streams.MAX_RETRANSMIT_COUNT + " outputs, from number 1 or later");
        } else if (requestsThisSecond.size() >= MAX_CLIENTS_PER_SECOND
                || (waiting.size() >= MAX_WAITING && !waiting.containsKey(request.client()))) {
            answers.refuse(
                    request, RetransmitOutcome.TOO_FREQUENT, "too many subscribers are asking; ask again in a second");
        } else if (requestsThisSecond.incrementAndGet(request.client()) > MAX_PER_CLIENT_AND_SECOND) {
            answers.refuse(
                    request,
                    RetransmitOutcome.TOO_FREQUENT,
                    "a subscriber may ask " + MAX_PER_CLIENT_AND_SECOND + " times a second; ask again in a second");
        } else {
            waiting.put(request.client(), request);
        }
    }
}
