package io.levelwire.gateway.runtime.cluster;

import io.levelwire.codecs.sbe.EnvelopeKind;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.input.Upgrade;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.client.ClusterClient;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.sequencer.MessageCopy;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Upgrades a cluster's engine once every node can follow. While the engine is behind this release, it announces the
 * release's version each second, and on the leader it sends the upgrade. It is a client, on a thread of its own.
 */
final class UpgradeAgent implements AutoCloseable {
    private static final long ANNOUNCEMENT_INTERVAL_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long POLL_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    /** After this long without a receipt the client is dropped, so that it sends nothing that is out of date. */
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final int node;
    private final Startup startup;
    private final DriverConnection connection;
    private final ClusterMembers nodes;
    private final IndexService service;
    private final Thread thread = new Thread(this::run, "levelwire-upgrade");
    private volatile boolean running = true;

    UpgradeAgent(int node, Startup startup, DriverConnection connection, ClusterMembers nodes, IndexService service) {
        this.node = node;
        this.startup = startup;
        this.connection = connection;
        this.nodes = nodes;
        this.service = service;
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
        while (isRunning() && !service.loaded) {
            LockSupport.parkNanos(POLL_INTERVAL_NS);
        }
        EngineVersion first = service.version;
        while (isBehind()) {
            try (ClusterClient client = new ClusterClient(connection, nodes, TIMEOUT, this::isBehind)) {
                announce(client);
            } catch (EnvironmentException noLeader) {
                LockSupport.parkNanos(POLL_INTERVAL_NS);
            } catch (RuntimeException | Error e) {
                if (isRunning()) {
                    service.failure = e;
                }
                return;
            }
        }
        if (!service.version.equals(first)) {
            startup.log().accept("Upgraded from " + first + " to " + service.version + ".");
        }
    }

    private void announce(ClusterClient client) {
        client.connect();
        while (isBehind()) {
            client.sendAndAwait(EnvelopeKind.NODE_VERSION, NodeVersions.announcement(node, EngineVersion.LATEST));
            EngineVersion current = service.version;
            EngineVersion common = service.nodeVersions.common(nodes.count()).orElse(current);
            if (service.leading && common.includes(current) && !common.equals(current)) {
                MessageCopy upgrade = MessageCopy.of(new Upgrade(common));
                MessageFrames contents = new MessageFrames();
                contents.add(upgrade.buffer(), 0, upgrade.length());
                client.sendAndAwait(EnvelopeKind.UPGRADE, contents);
            }
            for (long untilNs = System.nanoTime() + ANNOUNCEMENT_INTERVAL_NS;
                    isBehind() && System.nanoTime() - untilNs < 0;
                    LockSupport.parkNanos(POLL_INTERVAL_NS)) {
                client.poll();
            }
        }
    }

    private boolean isBehind() {
        return isRunning() && !service.version.equals(EngineVersion.LATEST);
    }

    private boolean isRunning() {
        return running && !connection.isLost() && service.failure == null;
    }
}
