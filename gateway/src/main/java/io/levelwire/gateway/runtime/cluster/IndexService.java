package io.levelwire.gateway.runtime.cluster;

import static java.util.Objects.requireNonNull;

import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.Publication;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.codecs.CloseReason;
import io.aeron.cluster.service.ClientSession;
import io.aeron.cluster.service.Cluster;
import io.aeron.cluster.service.ClusteredService;
import io.aeron.logbuffer.Header;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.ReceiptEncoder;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.machine.Engine;
import io.levelwire.engine.time.EngineClock;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.gateway.access.AccessControl;
import io.levelwire.gateway.access.SessionPrincipal;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.runtime.ApplianceCounters;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.FeedReportWriter;
import io.levelwire.gateway.runtime.SlicePacer;
import io.levelwire.gateway.runtime.Startup;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Runs a {@link ReplicatedState} as an Aeron clustered service. Its thread is the node's core thread. */
final class IndexService implements ClusteredService {
    private static final int SNAPSHOT_CHUNK_BYTES = 4096;
    private static final long STATUS_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Startup startup;
    private final int cpu;
    private final DriverConnection connection;
    private final CatchUpRecorder journal;
    private final ApplianceCounters counters;
    private final AlarmRing alarms;
    private final SessionPrincipal principal;
    private final LeaderPublisher publisher;
    private final SlicePacer pacer = new SlicePacer();
    private final EpochNanoClock wallClock;
    private final UnsafeBuffer reply = new UnsafeBuffer(new byte[2 * Streams.MAX_MESSAGE_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final ReceiptEncoder receipt = new ReceiptEncoder();

    private final FeedReportWriter feedReport = new FeedReportWriter(0, 0);
    private @Nullable Cluster cluster;
    private @Nullable ReplicatedState replicatedState;

    /** The earliest of the timers that it has asked for and that have not fired. */
    private long timerNs = EngineClock.NEVER;

    private int roleCounter;
    private int electionCounter;
    private long statusDueNs;

    // For the node's other threads.
    volatile String pinning = "";
    volatile boolean leading;
    volatile boolean loaded;
    volatile EngineVersion version = EngineVersion.FIRST;
    final NodeVersions nodeVersions = new NodeVersions();
    volatile long publishedThrough;
    volatile long engineTimeNs;

    /** How far it has applied the cluster's log. */
    volatile long appliedPosition;

    /** Changes while the core thread turns. */
    volatile long pulse;

    /** Whether this node, if it leads, wants the slices of a close or a day's start to wait. */
    volatile boolean slicesShouldWait;

    /** Whether the log has them wait. */
    volatile boolean slicesWait;

    volatile @Nullable Throwable failure;

    IndexService(
            Startup startup,
            int cpu,
            DriverConnection connection,
            CatchUpRecorder journal,
            ApplianceCounters counters,
            AlarmRing alarms,
            AccessControl access,
            EpochNanoClock wallClock) {
        this.startup = startup;
        this.cpu = cpu;
        this.connection = connection;
        this.journal = journal;
        this.counters = counters;
        this.alarms = alarms;
        principal = new SessionPrincipal((reason, name) -> {
            if (!journal.isCatchingUp()) {
                access.refuse(reason, name);
            }
        });
        this.wallClock = wallClock;
        publisher = new LeaderPublisher(startup.journal(), connection, counters);
    }

    /** Takes the consensus module's role and election counters. Call it before the service starts. */
    void follow(ConsensusModule.Context consensus) {
        roleCounter = consensus.clusterNodeRoleCounter().id();
        electionCounter = consensus.electionStateCounter().id();
    }

    /** Returns how far the consensus module is with an election. For any thread. */
    ElectionState election() {
        return ElectionState.get(connection.aeron().countersReader().getCounterValue(electionCounter));
    }

    @Override
    public void onStart(Cluster started, @Nullable Image snapshot) {
        cluster = started;
        pinning = CpuPinning.pin(cpu, journal::avoidCallersCpu);
        try {
            ReplicatedState restored = new ReplicatedState(
                    snapshot == null ? null : read(snapshot, started),
                    journal,
                    journal::engineAfter,
                    alarms,
                    nodeVersions,
                    this::onOutput);
            journal.startAt(restored.engine());
            replicatedState = restored;
            counters.update(restored.engine());
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    @Override
    public void onSessionMessage(
            @Nullable ClientSession session, long timeNs, DirectBuffer buffer, int offset, int length, Header frame) {
        ReplicatedState state = healthyState();
        if (state == null) {
            return;
        }
        try {
            long startNs = wallClock.nanoTime();
            alarms.mute(journal.isCatchingUp() || !state.engine().isLoaded());
            SenderRegistry.Sender sender = state.onEnvelope(
                    principal.wrap(session == null ? null : session.encodedPrincipal()),
                    buffer,
                    offset,
                    length,
                    timeNs);
            counters.onCycle(state.engine(), state.marketData(), startNs, wallClock.nanoTime());
            if (sender != null && session != null) {
                if (state.isAskedForReport()) {
                    // Without it a feed starts from its first tick, and the engine drops what it has had.
                    session.offer(feedReport.buffer(), 0, feedReport.write(state.engine(), List.of()));
                }
                acknowledge(session, sender);
            }
            setTimer(state);
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    @Override
    public void onTimerEvent(long dueNs, long timeNs) {
        timerNs = dueNs >= timerNs ? EngineClock.NEVER : timerNs;
        ReplicatedState state = healthyState();
        if (state == null) {
            return;
        }
        try {
            alarms.mute(journal.isCatchingUp());
            state.onTime(timeNs);
            counters.update(state.engine());
            setTimer(state);
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    @Override
    public void onNewLeadershipTermEvent(
            long term,
            long position,
            long timeNs,
            long termStart,
            int leader,
            int logSession,
            TimeUnit unit,
            int appVersion) {
        timerNs = EngineClock.NEVER;
        guarded(state -> {
            state.onNewLeader(timeNs);
            counters.update(state.engine());
            setTimer(state);
        });
    }

    @Override
    public void onRoleChange(Cluster.Role role) {
        guarded(this::updateRole);
    }

    @Override
    public int doBackgroundWork(long monotonicNs) {
        ReplicatedState state = healthyState();
        if (state == null) {
            return 0;
        }
        try {
            if (monotonicNs - statusDueNs >= 0) {
                statusDueNs = monotonicNs + STATUS_INTERVAL_NS;
                updateRole(state);
                updateStatus(state.engine());
                paceSlices(state, monotonicNs);
            }
            return publisher.poll(state.engine(), monotonicNs);
        } catch (RuntimeException | Error e) {
            failure = e;
            return 0;
        }
    }

    @Override
    public void onTakeSnapshot(ExclusivePublication publication) {
        ReplicatedState state = healthyState();
        if (state == null) {
            throw new IllegalStateException("a node that has failed takes no snapshot");
        }
        journal.onSnapshot(state.engine().inputCount());
        UnsafeBuffer bytes = new UnsafeBuffer(state.snapshot(false));
        IdleStrategy idle = requireNonNull(cluster).idleStrategy();
        for (int at = 0; at < bytes.capacity(); ) {
            int size = Math.min(SNAPSHOT_CHUNK_BYTES, bytes.capacity() - at);
            long result = publication.offer(bytes, at, size);
            if (result == Publication.CLOSED || result == Publication.NOT_CONNECTED) {
                throw new IllegalStateException("the archive has stopped recording the snapshot");
            }
            at += result > 0 ? size : 0;
            idle.idle(result > 0 ? 1 : 0);
        }
    }

    @Override
    public void onSessionOpen(ClientSession session, long timeNs) {}

    @Override
    public void onSessionClose(ClientSession session, long timeNs, CloseReason reason) {}

    @Override
    public void onTerminate(Cluster ended) {
        leading = false;
        guarded(state -> publisher.close());
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        publisher.onOutput(buffer, offset, length);
        alarms.onOutput(buffer, offset, length);
    }

    /** The service's own role lags: while its log has an entry that was never committed, it is not told that it has lost the lead. */
    private void updateRole(ReplicatedState state) {

        boolean leads = requireNonNull(cluster).role() == Cluster.Role.LEADER
                && connection.aeron().countersReader().getCounterValue(roleCounter) == Cluster.Role.LEADER.code()
                && election() == ElectionState.CLOSED;
        if (leads && !leading) {
            journal.requireCaughtUp();
            publisher.takeOver(state.engine(), state.published());
        } else if (leading && !leads) {
            publisher.close();
        }
        leading = leads;
    }

    private void updateStatus(Engine engine) {
        counters.onAlive(wallClock.nanoTime());
        pulse = statusDueNs;
        appliedPosition = requireNonNull(cluster).logPosition();
        if (publisher.isDrained()) {
            publishedThrough = engine.outputCount();
        }
        version = engine.version();
        engineTimeNs = engine.timeNs();
        if (!loaded && engine.isLoaded()) {
            startup.checkMatches(engine);

            loaded = true;
        }
    }

    private void paceSlices(ReplicatedState state, long nowNs) {
        boolean owed = state.engine().owesSessionWork();
        slicesShouldWait = !pacer.admits(owed, publisher.isCongested(), nowNs) && owed;
        slicesWait = state.slicesWait();
    }

    /** If a receipt is lost, the client resends the envelope and gets another. */
    private void acknowledge(ClientSession session, SenderRegistry.Sender sender) {
        receipt.wrapAndApplyHeader(reply, 0, header)
                .sender(sender.id)
                .sequence(sender.sequence)
                .refusals(sender.refusals)
                .putAnswer(sender.answer, 0, sender.answer.length);
        if (session.offer(reply, 0, receipt.limit()) == Publication.ADMIN_ACTION) {
            session.offer(reply, 0, receipt.limit());
        }
    }

    /** A timer's correlation id is its deadline. It is never cancelled: one that is not needed does nothing. */
    private void setTimer(ReplicatedState state) {
        Cluster member = requireNonNull(cluster);
        long dueNs = state.nextTimerNs(member.time());
        if (dueNs < timerNs) {
            timerNs = dueNs;
            while (!member.scheduleTimer(dueNs, dueNs)) {
                member.idleStrategy().idle();
            }
        }
    }

    /** Aeron would log an exception and go on with the next message. No level may come from half-updated state. */
    private void guarded(Consumer<ReplicatedState> step) {
        ReplicatedState state = healthyState();
        try {
            if (state != null) {
                step.accept(state);
            }
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    /** Returns the input that the engine is at. For another thread, once it has seen the {@link #failure}. */
    long currentInput() {
        return replicatedState == null ? 0 : replicatedState.engine().inputCount();
    }

    private @Nullable ReplicatedState healthyState() {
        return failure == null && !connection.isLost() ? replicatedState : null;
    }

    private static byte[] read(Image snapshot, Cluster member) {
        MessageFrames bytes = new MessageFrames();
        while (!snapshot.isEndOfStream()) {
            int chunks = snapshot.poll((buffer, offset, length, frame) -> bytes.addRaw(buffer, offset, length), 64);
            if (chunks == 0 && snapshot.isClosed() && !snapshot.isEndOfStream()) {
                throw new EnvironmentException(
                        "the cluster's snapshot is cut off", "move the node's directory away, and start it again");
            }
            member.idleStrategy().idle(chunks);
        }
        return bytes.toBytes();
    }
}
