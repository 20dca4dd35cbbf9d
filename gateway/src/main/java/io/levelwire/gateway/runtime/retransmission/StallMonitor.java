package io.levelwire.gateway.runtime.retransmission;

import io.aeron.Publication;
import io.aeron.Subscription;
import io.aeron.logbuffer.BlockHandler;
import io.levelwire.gateway.aeron.DriverConnection;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Gets an output stream moving when all its subscribers have stalled.
 *
 * <p>Aeron drops an untethered subscriber only when it lags behind another. So when a stream has stood still for a
 * while, this subscribes to it and discards what comes. It leaves again once nothing holds the stream back, because a
 * lone subscriber that is merely slow loses nothing by being waited for.
 */
public final class StallMonitor {
    private static final long STALL_NS = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long STAY_NS = TimeUnit.SECONDS.toNanos(5);
    private static final BlockHandler DISCARD = (buffer, offset, length, session, term) -> {};

    private final DriverConnection connection;
    private final Publication publication;
    private @Nullable Subscription subscription;
    private long limit;
    private long movedNs = System.nanoTime();
    private long blockedNs;

    public StallMonitor(DriverConnection connection, Publication publication) {
        this.connection = connection;
        this.publication = publication;
    }

    /** Tells whether it has discarded anything. */
    public boolean poll(long nowNs) {
        connection.check();
        if (publication.isClosed()) {
            return false;
        }
        // The core thread's position is read without a lock. A stale one only delays the verdict.
        boolean blocked = publication.isConnected() && publication.availableWindow() <= 0;
        long newLimit = publication.positionLimit();
        movedNs = blocked && newLimit == limit ? movedNs : nowNs;
        blockedNs = blocked ? nowNs : blockedNs;
        limit = newLimit;
        if (subscription == null && nowNs - movedNs > STALL_NS) {
            movedNs = nowNs;
            subscription = connection.subscribeToOwn(publication);
        } else if (subscription != null && nowNs - blockedNs > STAY_NS) {
            subscription.close();
            subscription = null;
        }
        return subscription != null && subscription.blockPoll(DISCARD, publication.termBufferLength()) > 0;
    }
}
