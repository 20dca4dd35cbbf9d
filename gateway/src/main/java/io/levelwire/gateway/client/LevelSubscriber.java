package io.levelwire.gateway.client;

import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.output.OutputSink;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.Duration;
import java.util.List;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;

/** A subscriber: the output streams of an appliance, feeding a {@link LevelView} that asks for what it misses. */
public final class LevelSubscriber {
    private final DriverConnection connection;
    private final LevelView view;
    private final CopyingPoller levels;
    private final CopyingPoller refresh;
    private final CopyingPoller retransmissions;
    private final List<ExclusivePublication> requests;
    private final OutputSink onLevels;
    private final OutputSink onRefresh;
    private final OutputSink onRetransmission;

    public LevelSubscriber(DriverConnection connection, LevelListener listener) {
        this(connection, new LevelView(listener));
    }

    /** Goes on with a view that an earlier connection has fed, and recovers what was missed in between. */
    public LevelSubscriber(DriverConnection connection, LevelView fed) {
        this.connection = connection;
        view = fed;
        levels = new CopyingPoller(connection.subscribeToOutputs(Streams.LEVELS));
        refresh = new CopyingPoller(connection.subscribeToOutputs(Streams.REFRESH));
        retransmissions = new CopyingPoller(connection.subscribeToOutputs(Streams.RETRANSMISSIONS));
        requests = connection.publishRequests();
        onLevels = fed::onOutput;
        onRefresh = (buffer, offset, length) -> fed.onRefresh(buffer, offset);
        onRetransmission = (buffer, offset, length) -> fed.onRetransmission(buffer, offset);
        fed.requestWith(this::request);
    }

    public LevelView view() {
        return view;
    }

    /** Waits for the whole directory. Levels wait in Aeron meanwhile, so none is lost for lack of a directory entry. */
    public void join(Duration timeout) {
        // A view that an earlier connection has fed is complete already, but out of date until every index has come
        // again.
        LevelView refreshed = new LevelView((index, trigger) -> {});
        OutputSink onBoth = (buffer, offset, length) -> {
            view.onRefresh(buffer, offset);
            refreshed.onRefresh(buffer, offset);
        };
        IdleStrategy idle = IdleMode.BACKOFF.strategy();
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        // A new subscriber starts where the slowest is, so the first round of the refresh may be an old one.
        int work = 0;
        while (work > 0 || !isJoined(refreshed)) {
            if (System.nanoTime() > deadlineNs) {
                if (isJoined(refreshed)) {
                    return;
                }
                throw new EnvironmentException(
                        "no appliance is publishing on " + levels.subscription().channel(),
                        "check that `levelwire run` is running on the same channel");
            }
            idle.idle(work);
            work = poll(refresh, onBoth);
        }
    }

    /** Has the listener get every output after these numbers, one for each partition. Call it between {@link #join} and {@link #poll}. */
    public void resumeAfter(List<Long> sequences, Duration timeout) {
        connection.await(
                timeout,
                () -> requests.stream().anyMatch(Publication::isConnected)
                        && retransmissions.subscription().isConnected(),
                "no appliance takes requests for retransmission on "
                        + requests.get(0).channel(),
                "give it and this command the same --request-channel");
        for (int i = 0; i < sequences.size(); i++) {
            view.resumeAfter(i + 1, sequences.get(i));
        }
    }

    /** Takes what has arrived, and returns a count of work done. */
    public int poll() {
        int work = poll(refresh, onRefresh) + poll(levels, onLevels) + poll(retransmissions, onRetransmission);
        return work + view.poll(System.nanoTime());
    }

    /** A listener may have blocked for longer than the driver waits, so the connection is checked before each use. */
    private int poll(CopyingPoller stream, OutputSink handler) {
        connection.check();
        return stream.poll(handler);
    }

    private boolean request(DirectBuffer buffer, int offset, int length) {
        connection.check();
        return offerToAll(requests, buffer, offset, length);
    }

    /** Offers a request to every node, and tells whether any took it. */
    static boolean offerToAll(List<ExclusivePublication> nodes, DirectBuffer buffer, int offset, int length) {
        boolean sent = false;
        for (ExclusivePublication node : nodes) {
            long result = node.offer(buffer, offset, length);
            sent |= (result == Publication.ADMIN_ACTION ? node.offer(buffer, offset, length) : result) > 0;
        }
        return sent;
    }

    private boolean isJoined(LevelView refreshed) {
        return refreshed.isComplete() && levels.subscription().isConnected();
    }
}
