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
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.runtime.ApplianceCounters;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Startup;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;

/** Joins a {@link ReplicatedState} to Aeron Cluster. Its thread is the node's core thread. */
final class IndexService implements ClusteredService {
    private static final int SNAPSHOT_PIECE_BYTES = 4096;
    private static final long BEAT_NS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Startup launch;
    private final int cpu;
    private final DriverConnection link;
    private final CatchUpRecorder journal;
    private final ApplianceCounters counters;
    private final AlarmRing inbox;
    private final LeaderPublisher voice;
    private final EpochNanoClock wallClock;
    private final UnsafeBuffer reply = new UnsafeBuffer(new byte[2 * Streams.MAX_MESSAGE_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final ReceiptEncoder receipt = new ReceiptEncoder();

    private @Nullable Cluster cluster;
    private @Nullable ReplicatedState replica;

    /** The earliest of the timers that it has asked for and that have not fired. */
    private long timerNs = EngineClock.NEVER;

    private int roleCounter;
    private int electionCounter;
    private long beatDueNs;

    // For the node's other threads.
    volatile String pinning = "";
    volatile boolean leading;
    volatile boolean loaded;
    volatile long publishedThrough;
    volatile @Nullable Throwable failure;

    IndexService(
            Startup launch,
            int cpu,
            DriverConnection link,
            CatchUpRecorder journal,
            ApplianceCounters counters,
            AlarmRing inbox,
            EpochNanoClock wallClock) {
        this.launch = launch;
        this.cpu = cpu;
        this.link = link;
        this.journal = journal;
        this.counters = counters;
        this.inbox = inbox;
        this.wallClock = wallClock;
        voice = new LeaderPublisher(launch.journal(), link, counters);
    }

    /** Names the consensus module that says who leads, before the service starts. */
    void follow(ConsensusModule.Context consensus) {
        roleCounter = consensus.clusterNodeRoleCounter().id();
        electionCounter = consensus.electionStateCounter().id();
    }

    /** Returns how far the consensus module is with an election. For any thread. */
    ElectionState election() {
        return ElectionState.get(link.aeron().countersReader().getCounterValue(electionCounter));
    }

    @Override
    public void onStart(Cluster started, @Nullable Image snapshot) {
        cluster = started;
        pinning = CpuPinning.pin(cpu);
        try {
            ReplicatedState restored = new ReplicatedState(
                    snapshot == null ? null : read(snapshot, started), journal, inbox, this::onOutput);
            journal.startAt(restored.engine());
            replica = restored;
            counters.update(restored.engine());
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    @Override
    public void onSessionMessage(
            @Nullable ClientSession session, long timeNs, DirectBuffer buffer, int offset, int length, Header frame) {
        ReplicatedState state = sound();
        if (state == null) {
            return;
        }
        try {
            long startNs = wallClock.nanoTime();
            inbox.mute(journal.isPassing() || !state.engine().isLoaded());
            SenderRegistry.Sender sender = state.onEnvelope(buffer, offset, length, timeNs);
            counters.onCycle(state.engine(), state.marketData(), startNs, wallClock.nanoTime());
            if (sender != null && session != null) {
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
        ReplicatedState state = sound();
        if (state == null) {
            return;
        }
        try {
            inbox.mute(journal.isPassing());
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
            int version) {
        timerNs = EngineClock.NEVER;
        guarded(this::setTimer);
    }

    @Override
    public void onRoleChange(Cluster.Role role) {
        guarded(this::takeRole);
    }

    @Override
    public int doBackgroundWork(long monotonicNs) {
        ReplicatedState state = sound();
        if (state == null) {
            return 0;
        }
        try {
            if (monotonicNs - beatDueNs >= 0) {
                beatDueNs = monotonicNs + BEAT_NS;
                takeRole(state);
                report(state.engine());
            }
            return voice.poll(state.engine(), monotonicNs);
        } catch (RuntimeException | Error e) {
            failure = e;
            return 0;
        }
    }

    @Override
    public void onTakeSnapshot(ExclusivePublication publication) {
        ReplicatedState state = sound();
        if (state == null) {
            throw new IllegalStateException("a node that has failed takes no snapshot");
        }
        UnsafeBuffer bytes = new UnsafeBuffer(state.snapshot());
        IdleStrategy idle = requireNonNull(cluster).idleStrategy();
        for (int at = 0; at < bytes.capacity(); ) {
            int size = Math.min(SNAPSHOT_PIECE_BYTES, bytes.capacity() - at);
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
        guarded(state -> voice.close());
    }

    private void onOutput(DirectBuffer buffer, int offset, int length) {
        voice.onOutput(buffer, offset, length);
        inbox.onOutput(buffer, offset, length);
    }

    /** The service's own role lags: while its log has an entry that was never committed, it is not told that it has lost the lead. */
    private void takeRole(ReplicatedState state) {

        boolean leads = requireNonNull(cluster).role() == Cluster.Role.LEADER
                && link.aeron().countersReader().getCounterValue(roleCounter) == Cluster.Role.LEADER.code()
                && election() == ElectionState.CLOSED;
        if (leads && !leading) {
            journal.requireCaughtUp();
            voice.takeOver(state.engine(), state.published());
        } else if (leading && !leads) {
            voice.close();
        }
        leading = leads;
    }

    private void report(Engine engine) {
        counters.onAlive(wallClock.nanoTime());
        if (voice.isDrained()) {
            publishedThrough = engine.outputCount();
        }
        if (!loaded && engine.isLoaded()) {
            launch.checkMatches(engine);

            loaded = true;
        }
    }

    /** A receipt that is lost makes the client send again, and is then given again. */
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

    /** A timer is named for its deadline and never cancelled: one that turns out not to be needed does nothing. */
    private void setTimer(ReplicatedState state) {
        long dueNs = state.nextTimerNs();
        if (dueNs < timerNs) {
            timerNs = dueNs;
            Cluster member = requireNonNull(cluster);
            while (!member.scheduleTimer(dueNs, dueNs)) {
                member.idleStrategy().idle();
            }
        }
    }

    /** Aeron would log an exception and go on with the next message. No level may come from half-updated state. */
    private void guarded(Consumer<ReplicatedState> step) {
        ReplicatedState state = sound();
        try {
            if (state != null) {
                step.accept(state);
            }
        } catch (RuntimeException | Error e) {
            failure = e;
        }
    }

    private @Nullable ReplicatedState sound() {
        return failure == null && !link.isLost() ? replica : null;
    }

    private static byte[] read(Image snapshot, Cluster member) {
        MessageFrames bytes = new MessageFrames();
        while (!snapshot.isEndOfStream()) {
            int pieces = snapshot.poll((buffer, offset, length, frame) -> bytes.addRaw(buffer, offset, length), 64);
            if (pieces == 0 && snapshot.isClosed() && !snapshot.isEndOfStream()) {
                throw new EnvironmentException(
                        "the cluster's snapshot is cut off", "move the node's directory away, and start it again");
            }
            member.idleStrategy().idle(pieces);
        }
        return bytes.toBytes();
    }
}
