package io.levelwire.gateway.runtime.cluster;

import io.aeron.cluster.ElectionState;
import io.levelwire.gateway.aeron.NodeCondition;
import java.util.concurrent.TimeUnit;

/** Judges from a node's positions in the log whether it keeps up, and whether its election is stuck. Not thread-safe. */
final class NodeWatchdog {
    /** A node is behind if it has not applied what was committed this long ago. */
    static final long LAG_NS = TimeUnit.SECONDS.toNanos(1);

    /** A core thread that is not turning may be in a large input, which a restart would only begin again. */
    static final long BUSY_PATIENCE_NS = TimeUnit.MINUTES.toNanos(10);

    private static final int PATIENCE_TIMEOUTS = 15;

    /** Added for each node number, so that the nodes do not all restart at once. */
    private static final int STAGGER_TIMEOUTS = 3;

    /** A node that canvasses for longer has no majority to talk to, and a restart would not help. */
    private static final int CANVASS_TIMEOUTS = 6;

    /**
     * A node at one moment, with three positions in the cluster's log.
     *
     * @param pulse changes while the core thread turns
     */
    record Reading(ElectionState election, long recorded, long committed, long applied, long pulse) {}

    private final long patienceNs;
    private final long canvassNs;
    private Reading furthest = new Reading(ElectionState.INIT, 0, 0, 0, 0);
    private long progressNs;
    private long pulseNs;
    private long notCanvassingNs;

    /** A commit position that the node is to reach, and when it was seen. */
    private long target;

    private long targetNs;
    private NodeCondition condition = NodeCondition.NO_LEADER;

    NodeWatchdog(int node, long timeoutNs, long nowNs) {
        long unitNs = Math.max(timeoutNs, TimeUnit.SECONDS.toNanos(1));
        patienceNs = (PATIENCE_TIMEOUTS + (long) STAGGER_TIMEOUTS * node) * unitNs;
        canvassNs = CANVASS_TIMEOUTS * unitNs;
        progressNs = nowNs;
        pulseNs = nowNs;
        notCanvassingNs = nowNs;
        targetNs = nowNs;
    }

    void observe(Reading now, long nowNs) {
        if (now.election() != ElectionState.CANVASS) {
            notCanvassingNs = nowNs;
        }
        if (now.pulse() != furthest.pulse()) {
            pulseNs = nowNs;
        }
        if (now.election() == ElectionState.CLOSED
                || nowNs - notCanvassingNs > canvassNs
                || now.recorded() > furthest.recorded()
                || now.applied() > furthest.applied()) {
            progressNs = nowNs;
        }
        furthest = new Reading(
                now.election(),
                Math.max(now.recorded(), furthest.recorded()),
                now.committed(),
                Math.max(now.applied(), furthest.applied()),
                now.pulse());
        if (now.applied() >= target) {
            // Reaching an old target late does not show that it has caught up.
            boolean late = nowNs - targetNs > LAG_NS && now.applied() < now.committed();
            condition = conditionOf(now.election(), late && condition == NodeCondition.BEHIND);
            target = now.committed();
            targetNs = nowNs;
        } else {
            condition = conditionOf(now.election(), nowNs - targetNs > LAG_NS || condition != NodeCondition.OK);
        }
    }

    NodeCondition condition() {
        return condition;
    }

    /** Tells whether it has been in an election with the others for too long, with nothing recorded or applied. */
    boolean isStuck(long nowNs) {
        return nowNs - progressNs > (nowNs - pulseNs < LAG_NS ? patienceNs : Math.max(patienceNs, BUSY_PATIENCE_NS));
    }

    private static NodeCondition conditionOf(ElectionState election, boolean lags) {
        return switch (election) {
            case CLOSED -> lags ? NodeCondition.BEHIND : NodeCondition.OK;
            case FOLLOWER_LOG_REPLICATION,
                    FOLLOWER_REPLAY,
                    FOLLOWER_CATCHUP_INIT,
                    FOLLOWER_CATCHUP_AWAIT,
                    FOLLOWER_CATCHUP -> NodeCondition.BEHIND;
            default -> NodeCondition.NO_LEADER;
        };
    }
}
