package io.levelwire.gateway.client;

import io.aeron.ExclusivePublication;
import io.levelwire.codecs.client.BasketQuery;
import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.BasketOutcome;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/** Fetches indices' baskets one after another, without waiting, so that it can share a loop with a {@link LevelSubscriber}. */
public final class BasketSubscriber {
    private final DriverConnection connection;
    private final CopyingPoller replies;
    private final List<ExclusivePublication> requests;
    private final Duration patience;
    private final BiConsumer<IndexLevel, BasketQuery> onDone;
    private final Deque<IndexLevel> wanted = new ArrayDeque<>();
    private @Nullable BasketQuery query;

    /** Opens the streams. Each query is passed on once it has a basket or a refusal. */
    public BasketSubscriber(
            DriverConnection connection, Duration patience, BiConsumer<IndexLevel, BasketQuery> onDone) {
        this.connection = connection;
        this.patience = patience;
        this.onDone = onDone;
        replies = new CopyingPoller(connection.subscribeToOutputs(Streams.BASKETS));
        requests = connection.publishRequests(Streams.BASKET_REQUESTS);
    }

    public void fetch(List<IndexLevel> indices) {
        wanted.addAll(indices);
    }

    /** Returns how many baskets have yet to come. */
    public int remaining() {
        return wanted.size();
    }

    /** Returns a count of work done. If no appliance replies about one index, those behind it are given up with it. */
    public int poll() {
        connection.check();
        if (wanted.isEmpty()) {
            return replies.poll((buffer, offset, length) -> {});
        }
        BasketQuery current = query == null ? new BasketQuery(wanted.element(), this::request, patience) : query;
        query = current;
        int work = replies.poll((buffer, offset, length) -> current.onReply(buffer, offset));
        if (current.poll(System.nanoTime())) {
            query = null;
            do {
                onDone.accept(wanted.remove(), current);
            } while (current.outcome() == BasketOutcome.NULL_VAL && !wanted.isEmpty());
            work++;
        }
        return work;
    }

    private boolean request(DirectBuffer buffer, int offset, int length) {
        return replies.subscription().isConnected() && LevelSubscriber.offerToAll(requests, buffer, offset, length);
    }
}
