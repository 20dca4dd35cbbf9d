package io.levelwire.gateway.runtime.basket;

import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.sbe.BasketOutcome;
import io.levelwire.codecs.sbe.BasketRequestDecoder;
import io.levelwire.codecs.sbe.MessageHeaderDecoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.runtime.retransmission.ServiceThread;
import io.levelwire.gateway.runtime.retransmission.StallMonitor;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.agrona.DirectBuffer;

/**
 * The thread that answers requests for baskets, one at a time and within a limit on its rate. It shares only counters
 * and the journal's files with the core thread.
 */
public final class BasketService implements AutoCloseable {
    static final int MAX_WAITING = 256;
    private static final long BYTES_PER_SECOND = 16L << 20;

    /** Towards the limit on the rate, no answer counts as less. */
    private static final int MIN_COST_BYTES = 16 * 1024;

    private static final long MAX_KEPT_BYTES = 32L << 20;
    private static final int FRAGMENTS_PER_POLL = 64;
    private static final long BUSY_PARK_NS = TimeUnit.MICROSECONDS.toNanos(500);
    private static final long IDLE_PARK_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long QUIET_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** The follower is kept for this long after the last request. */
    private static final long FOLLOW_NS = TimeUnit.MINUTES.toNanos(5);

    /** After a failure, requests are refused for this long before the journal is read again. */
    private static final long FAILURE_NS = TimeUnit.SECONDS.toNanos(10);

    /** A request, and how many inputs there were when it first came. */
    private record Request(long client, long index, long input, int start, long inputsThen) {}

    private record BasketKey(long index, long input) {}

    private final MessageHeaderDecoder header = new MessageHeaderDecoder();
    private final BasketRequestDecoder decoder = new BasketRequestDecoder();
    private final FragmentHandler onRequest = (buffer, offset, length, frame) -> onRequest(buffer, offset, length);
    private final Map<Long, Request> waiting = new LinkedHashMap<>();

    /** The baskets whose rest may be asked for, the least recently used first. */
    private final Map<BasketKey, BasketMessage> kept = new LinkedHashMap<>(16, 0.75f, true);

    private final DriverConnection connection;
    private final int partition;
    private final BooleanSupplier publishing;
    private final LongSupplier inputs;
    private final Consumer<String> log;
    private final Subscription requests;
    private final BasketReplies replies;
    private final StallMonitor stalls;
    private final BasketFollower follower;
    private final ServiceThread thread;

    private long keptBytes;
    private long nextAnswerNs = System.nanoTime();
    private long lastRequestNs = nextAnswerNs - FOLLOW_NS;
    private long failedUntilNs = nextAnswerNs;

    /**
     * Starts the thread.
     *
     * @param publishing false while the appliance is starting or is a cluster's follower, when requests are discarded
     * @param inputs how many inputs the live engine has had
     * @param onStart runs first on the new thread
     */
    public BasketService(
            DriverConnection connection,
            Path journal,
            int partition,
            BooleanSupplier publishing,
            LongSupplier inputs,
            Runnable onStart,
            Consumer<String> log) {
        this.connection = connection;
        this.partition = partition;
        this.publishing = publishing;
        this.inputs = inputs;
        this.log = log;
        replies = new BasketReplies(connection);
        stalls = new StallMonitor(connection, replies.publication());
        requests = connection.subscribeToRequests(Streams.BASKET_REQUESTS);
        follower = new BasketFollower(journal);
        thread = new ServiceThread("levelwire-baskets", onStart, this::run);
        thread.start();
    }

    @Override
    public void close() {
        thread.close();
    }

    private void run() {
        try (follower) {
            while (thread.isRunning() && !connection.isLost()) {
                try {
                    LockSupport.parkNanos(serve());
                } catch (RuntimeException | OutOfMemoryError e) {
                    // The levels go on without this service, so its failure must not end the appliance.
                    forget();
                    failedUntilNs = System.nanoTime() + FAILURE_NS;
                    if (!connection.isLost()) {
                        log.accept("baskets: " + SafeText.of(String.valueOf(e.getMessage())));
                        LockSupport.parkNanos(QUIET_NS);
                    }
                }
            }
        }
    }

    /** Returns how long to rest. */
    private long serve() {
        connection.check();
        requests.poll(onRequest, FRAGMENTS_PER_POLL);
        long nowNs = System.nanoTime();
        stalls.poll(nowNs);
        if (waiting.isEmpty() && (!follower.isOpen() || nowNs - lastRequestNs > FOLLOW_NS)) {
            forget();
            return IDLE_PARK_NS;
        }
        Engine engine = follower.advance();
        Request first = waiting.isEmpty() ? null : waiting.values().iterator().next();
        if (first != null
                && !engine.isAheadOfLevels()
                && nowNs - nextAnswerNs >= 0
                && (follower.isAtEnd() || engine.inputCount() >= first.inputsThen())) {
            waiting.remove(first.client());
            nextAnswerNs = nowNs
                    + Math.max(MIN_COST_BYTES, answer(first, engine)) * TimeUnit.SECONDS.toNanos(1) / BYTES_PER_SECOND;
        }
        if (!follower.isAtEnd()) {
            return 0;
        }
        return waiting.isEmpty() && nowNs - lastRequestNs > QUIET_NS ? IDLE_PARK_NS : BUSY_PARK_NS;
    }

    private void onRequest(DirectBuffer buffer, int offset, int length) {
        if (!publishing.getAsBoolean()
                || length < MessageHeaderDecoder.ENCODED_LENGTH + BasketRequestDecoder.BLOCK_LENGTH
                || header.wrap(buffer, offset).schemaId() != MessageHeaderDecoder.SCHEMA_ID
                || header.templateId() != BasketRequestDecoder.TEMPLATE_ID
                || decoder.wrapAndApplyHeader(buffer, offset, header).partition() != partition) {
            return;
        }
        long client = decoder.client();
        lastRequestNs = System.nanoTime();
        if (lastRequestNs - failedUntilNs < 0) {
            // The cause names files, which are no concern of a subscriber.
            replies.refuse(
                    client,
                    BasketOutcome.UNAVAILABLE,
                    "the appliance cannot serve baskets; its log has the reason, so tell the operator");
        } else if (waiting.containsKey(client)) {
            replies.refuse(
                    client, BasketOutcome.PENDING, "the request is waiting its turn, or for the journal to be read");
        } else if (waiting.size() >= MAX_WAITING) {
            replies.refuse(
                    client, BasketOutcome.TOO_FREQUENT, "too many subscribers are asking; ask again in a second");
        } else {
            waiting.put(
                    client, new Request(client, decoder.index(), decoder.input(), decoder.start(), inputs.getAsLong()));
        }
    }

    /** Returns the cost, in bytes encoded or sent. */
    private long answer(Request request, Engine engine) {
        if (request.start() != 0) {
            BasketMessage begun = kept.get(new BasketKey(request.index(), request.input()));
            if (begun == null
                    || request.start() < 0
                    || request.start() >= begun.bytes().capacity()) {
                replies.refuse(
                        request.client(),
                        BasketOutcome.EXPIRED,
                        "no basket of input " + request.input() + " is kept that has the byte " + request.start()
                                + "; ask from 0");
                return 0;
            }
            return replies.send(request.client(), begun, request.start());
        }
        try {
            BasketMessage basket = BasketMessage.of(engine, request.index());
            keep(new BasketKey(request.index(), basket.input()), basket);
            replies.send(request.client(), basket, 0);
            return basket.bytes().capacity();
        } catch (BasketMessage.NoBasketException none) {
            replies.refuse(request.client(), none.outcome, String.valueOf(none.getMessage()));
            return 0;
        }
    }

    private void keep(BasketKey key, BasketMessage basket) {
        if (kept.put(key, basket) == null) {
            keptBytes += basket.bytes().capacity();
        }
        for (Iterator<BasketMessage> oldest = kept.values().iterator(); keptBytes > MAX_KEPT_BYTES; oldest.remove()) {
            keptBytes -= oldest.next().bytes().capacity();
        }
    }

    private void forget() {
        follower.close();
        waiting.clear();
        kept.clear();
        keptBytes = 0;
    }
}
