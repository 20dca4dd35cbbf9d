package io.levelwire.gateway.runtime.cluster;

import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.service.Cluster;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.runtime.Startup;
import java.io.IOException;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;

/** Trims a node's log, and sends or fetches the snapshot that stands in for what has been trimmed, on a thread of its own. */
final class LogAgent implements AutoCloseable {
    private static final long POLL_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long RETRY_NS = TimeUnit.SECONDS.toNanos(5);

    /** An election that a running node finishes within this many of the cluster's timeouts goes without requests. */
    private static final int FAIL_OVER_TIMEOUTS = 2;

    /** How long a node that has been sent a snapshot may take to come back. */
    private static final long RESTART_NS = TimeUnit.SECONDS.toNanos(30);

    private final ClusterComponents node;
    private final DriverConnection connection;
    private final Startup startup;
    private final IndexService service;
    private final ConsensusModule.Context consensus;
    private final Runnable leaveElection;
    private final PeerRequests peers;
    private final SnapshotSender sender;
    private final SnapshotReceiver receiver;
    private final LogTrimmer trimmer;
    private final Thread thread = new Thread(this::run, "levelwire-log");

    private volatile boolean running = true;
    private volatile boolean sending;
    private volatile long sentNs = System.nanoTime() - RESTART_NS;
    private volatile boolean receiving;

    /** How many snapshots the node had taken since its start when it last trimmed all that it could. */
    private long trimmedSnapshots = -1;

    private long trimDueNs = System.nanoTime();
    private long askFromNs = System.nanoTime();

    LogAgent(
            ClusterComponents node,
            DriverConnection connection,
            Startup startup,
            IndexService service,
            ConsensusModule.Context consensus,
            NodeRejoin rejoin,
            Runnable leaveElection) {
        this.node = node;
        this.connection = connection;
        this.startup = startup;
        this.service = service;
        this.consensus = consensus;
        this.leaveElection = leaveElection;
        peers = new PeerRequests(node, connection);
        sender = new SnapshotSender(node, connection, startup, peers, this::isRunning);
        receiver = new SnapshotReceiver(node, connection, peers, rejoin);
        trimmer = new LogTrimmer(node.nodes().keptLogBytes());
        thread.start();
    }

    /** Tells whether the node is sending a snapshot or has just done so, in which case its election may be waiting for the other. */
    boolean isSending() {
        return sending || System.nanoTime() - sentNs < RESTART_NS;
    }

    /** Tells whether the node has left its election to take a snapshot. */
    boolean hasLeftElection() {
        return receiving;
    }

    /** Tells whether it is done with that. Even if it has failed, the node has to start again. */
    boolean needsRestart() {
        return receiving && !thread.isAlive();
    }

    @Override
    public void close() {
        running = false;
        while (thread.isAlive()) {
            LockSupport.unpark(thread);
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        if (!connection.isLost()) {
            CloseHelper.quietCloseAll(receiver, peers);
        }
    }

    private void run() {
        while (isRunning() && !receiving) {
            long pauseNs = POLL_INTERVAL_NS;
            try {
                poll();
            } catch (IOException | RuntimeException e) {
                pauseNs = RETRY_NS;
                if (running && !connection.isLost()) {
                    startup.log()
                            .accept("warning: trimming the log or copying a snapshot failed, and is tried again: "
                                    + SafeText.of(Objects.requireNonNullElse(e.getMessage(), e.toString())));
                }
            } finally {
                sending = false;
            }
            if (isRunning() && !receiving) {
                LockSupport.parkNanos(pauseNs);
            }
        }
    }

    private void poll() throws IOException {
        for (PeerRequests.Request request : peers.poll()) {
            if (request.stream() == PeerRequests.TIMES) {
                DowntimeCheck.answer(
                        new PublicationStream(peers.publish(request.node(), PeerRequests.TIMES), this::isRunning),
                        service.engineTimeNs);
            } else if (request.stream() == PeerRequests.SNAPSHOTS && isElected()) {
                send(request);
            }
        }
        if (service.election() == ElectionState.CLOSED) {
            askFromNs = System.nanoTime() + FAIL_OVER_TIMEOUTS * node.nodes().timeoutNs();
            receiver.close();
            trimIfDue();
        } else if (System.nanoTime() - askFromNs >= 0 && receiver.poll(System.nanoTime())) {
            // Aeron would retry without a pause. And the node must acknowledge no entries that it is about to set
            // aside.
            receiving = true;
            leaveElection.run();
            receiver.receive(() -> running && !connection.isLost());
        }
    }

    private void send(PeerRequests.Request request) throws IOException {
        sending = true;
        OptionalLong position = sender.answer(request);
        if (position.isPresent()) {
            sentNs = System.nanoTime();
            trimmer.hold(position.getAsLong(), sentNs);
            // What has been asked meanwhile is out of date, and is asked again if it is still wanted.
            peers.poll();
        }
    }

    private void trimIfDue() {
        long snapshots = consensus.snapshotCounter().get();
        long nowNs = System.nanoTime();
        if (snapshots == trimmedSnapshots || nowNs - trimDueNs < 0 || !service.loaded) {
            return;
        }
        try (NodeArchive archive = new NodeArchive(node, connection)) {
            if (trimmer.trim(archive, service.version, nowNs)) {
                trimmedSnapshots = snapshots;
            } else {
                trimDueNs = nowNs + RETRY_NS;
            }
        }
    }

    /** A leader that is still in its election counts: it may be waiting for the very node that asks. */
    private boolean isElected() {
        return consensus.clusterNodeRoleCounter().get() == Cluster.Role.LEADER.code();
    }

    private boolean isRunning() {
        return running && !connection.isLost() && service.failure == null;
    }
}
