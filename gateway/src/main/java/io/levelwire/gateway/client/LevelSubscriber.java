package io.levelwire.gateway.client;

import io.aeron.FragmentAssembler;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.Duration;
import org.agrona.concurrent.IdleStrategy;

/** A subscriber: both output streams of an appliance, feeding a {@link LevelView}. */
public final class LevelSubscriber {
    private static final int FRAGMENTS_PER_POLL = 256;

    private final DriverConnection connection;
    private final LevelView view;
    private final Subscription levels;
    private final Subscription refresh;
    private final FragmentHandler onLevels;
    private final FragmentHandler onRefresh;

    public LevelSubscriber(DriverConnection connection, LevelListener listener) {
        this(connection, new LevelView(listener));
    }

    /** Goes on with a view that an earlier connection has fed, so that what was missed in between shows as a gap. */
    public LevelSubscriber(DriverConnection connection, LevelView fed) {
        this.connection = connection;

        view = fed;
        levels = connection.subscribeToOutputs(Streams.LEVELS);
        refresh = connection.subscribeToOutputs(Streams.REFRESH);
        onLevels = new FragmentAssembler((buffer, offset, length, header) -> fed.onOutput(buffer, offset));
        onRefresh = new FragmentAssembler((buffer, offset, length, header) -> fed.onRefresh(buffer, offset));
    }

    public LevelView view() {
        return view;
    }

    /** Waits for the whole directory. Levels wait in Aeron meanwhile, so none is lost for lack of a directory entry. */
    public void join(Duration timeout) {
        IdleStrategy idle = IdleMode.BACKOFF.strategy();
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        // A view that an earlier connection has fed is complete already, but out of date until every index has come
        // again.
        LevelView refreshed = new LevelView((index, trigger) -> {});
        FragmentHandler onBoth = new FragmentAssembler((buffer, offset, length, header) -> {
            view.onRefresh(buffer, offset);
            refreshed.onRefresh(buffer, offset);
        });
        while (!refreshed.isComplete() || !levels.isConnected()) {
            connection.check();
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException(
                        "no appliance is publishing on " + levels.channel(),
                        "check that `levelwire run` is running on the same channel");
            }
            idle.idle(refresh.poll(onBoth, FRAGMENTS_PER_POLL));
        }
    }

    /** Takes what has arrived, and returns a count of work done.  */
    public int poll() {
        connection.check();
        return refresh.poll(onRefresh, FRAGMENTS_PER_POLL) + levels.poll(onLevels, FRAGMENTS_PER_POLL);
    }
}
