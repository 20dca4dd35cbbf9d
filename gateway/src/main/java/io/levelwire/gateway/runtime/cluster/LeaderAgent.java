package io.levelwire.gateway.runtime.cluster;

import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.journal.EntryKind;
import io.levelwire.gateway.journal.JournalRecorder;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.sequencer.Sequencer;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.EpochNanoClock;

/**
 * Puts into the log what only the leader knows: the folder, if the cluster is new, how far the outputs have been
 * published, and whether a close has to wait for subscribers. It is a client like any other, on a thread of its own.
 */
final class LeaderAgent implements AutoCloseable {
    /** An output counts as published once Aeron has had it this long. */
    private static final long DELIVERY_DELAY_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long POLL_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    /** Long enough for a large folder. Losing the leadership ends a wait sooner. */
    private static final Duration TIMEOUT = Duration.ofHours(1);

    private final Startup startup;
    private final DriverConnection connection;
    private final ClusterMembers nodes;
    private final IndexService service;
    private final EpochNanoClock wallClock;
    private final Thread thread = new Thread(this::run, "levelwire-leader");
    private volatile boolean running = true;

    LeaderAgent(
            Startup startup,
            DriverConnection connection,
            ClusterMembers nodes,
            IndexService service,
            EpochNanoClock wallClock) {
        this.startup = startup;
        this.connection = connection;
        this.nodes = nodes;
        this.service = service;
        this.wallClock = wallClock;
        thread.start();
    }

    @Override
    public void close() {
        running = false;
        while (thread.isAlive()) {
            LockSupport.parkNanos(POLL_INTERVAL_NS);
        }
    }

    private void run() {
        for (; running && !connection.isLost(); LockSupport.parkNanos(POLL_INTERVAL_NS)) {
            if (isLeading()) {
                try (ClusterClient client = new ClusterClient(connection, nodes, TIMEOUT, this::isLeading)) {
                    lead(client);
                } catch (RuntimeException | Error e) {
                    if (isLeading() && !connection.isLost()) {
                        service.failure = e;
                        return;
                    }
                }
            }
        }
    }

    private void lead(ClusterClient client) {
        client.connect();
        if (!service.loaded) {
            MessageFrames folder = new MessageFrames();
            JournalRecorder inputs = (kind, buffer, offset, length) -> {
                if (kind != EntryKind.OUTPUT) {
                    folder.add(buffer, offset, length);
                }
            };

            startup.load(new Sequencer(inputs, (buffer, offset, length) -> {}, Engine::new), wallClock.nanoTime());
            client.sendAndAwait(EnvelopeKind.FOLDER, folder);
        }
        long reported = 0;
        long published = service.publishedThrough;
        long deliveredNs = System.nanoTime() + DELIVERY_DELAY_NS;
        for (; isLeading(); LockSupport.parkNanos(POLL_INTERVAL_NS)) {
            client.poll();
            long delivered = reported;
            if (System.nanoTime() - deliveredNs >= 0) {
                delivered = Math.max(reported, published);
                published = service.publishedThrough;
                deliveredNs = System.nanoTime() + DELIVERY_DELAY_NS;
            }
            // Compared with the log, so that a wait that an earlier leader began ends too.
            boolean slicesWait = service.slicesShouldWait;
            if (delivered > reported || slicesWait != service.slicesWait) {
                reported = delivered;
                client.sendAndAwait(EnvelopeKind.PUBLISHED, ReplicatedState.leaderReport(reported, slicesWait));
            }
        }
    }

    private boolean isLeading() {
        return running && service.leading;
    }
}
