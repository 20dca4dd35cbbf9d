package io.levelwire.gateway.runtime.cluster;

import io.aeron.Subscription;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Refuses to start a node whose clock is far past its journal's end: as leader it would close every day up to a wrong date, on
 * every node. If another node's engine is near that date, the date is right and this node has only been away.
 */
final class DowntimeCheck {
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(3);
    private static final long ASK_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final Duration DRIVER_TIMEOUT = Duration.ofSeconds(60);

    private DowntimeCheck() {}

    /** Runs before the node has a media driver. */
    static void run(ClusterComponents node, Startup startup, long nowNs) {
        long endNs = 0;
        try (JournalCursor entries = JournalCursor.open(startup.journal(), mark -> true)) {
            while (entries.next()) {
                endNs = entries.isFeedTime() ? 0 : entries.timeNs();
            }
        }
        if (endNs > 0 && startup.isTooLongAgo(endNs, nowNs) && !anotherNodeIsRecent(node, startup, nowNs)) {
            startup.checkDowntime(endNs, nowNs);
        }
    }

    /** Tells another node this one's time, and closes the stream. */
    static void answer(PublicationStream asker, long engineTimeNs) throws IOException {
        try (asker) {
            if (asker.awaitReceiver()) {
                asker.write(ByteBuffer.allocate(Long.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(engineTimeNs)
                        .array());
            }
        }
    }

    private static boolean anotherNodeIsRecent(ClusterComponents node, Startup startup, long nowNs) {
        Profile profile = node.profile();
        EmbeddedDriver driver = EmbeddedDriver.launchForNode(profile.channels().directory(), profile.driver());
        try (driver;
                DriverConnection connection = DriverConnection.connectToEmbedded(profile.channels(), DRIVER_TIMEOUT);
                PeerRequests peers = new PeerRequests(node, connection);
                Subscription times = peers.subscribe(PeerRequests.TIMES)) {
            AtomicBoolean recent = new AtomicBoolean();
            for (long startNs = System.nanoTime();
                    !recent.get()
                            && System.nanoTime() - startNs
                                    < PATIENCE_NS + 2 * node.nodes().timeoutNs(); ) {
                peers.askForTime();
                LockSupport.parkNanos(ASK_INTERVAL_NS);
                times.poll(
                        (buffer, offset, length, frame) -> {
                            if (length >= Long.BYTES
                                    && !startup.isTooLongAgo(buffer.getLong(offset, ByteOrder.LITTLE_ENDIAN), nowNs)) {
                                recent.set(true);
                            }
                        },
                        Integer.MAX_VALUE);
            }
            return recent.get();
        }
    }
}
