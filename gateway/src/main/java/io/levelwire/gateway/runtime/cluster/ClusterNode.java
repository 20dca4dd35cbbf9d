package io.levelwire.gateway.runtime.cluster;

import io.aeron.cluster.ClusterControl;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.exceptions.AeronException;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.AlarmRing;
import io.levelwire.gateway.runtime.CoreCounters;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.SnapshotScheduler;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.Supervisor;
import io.levelwire.gateway.runtime.standalone.WarmUp;
import io.levelwire.gateway.sequencer.JournalCursor;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.status.AtomicCounter;

/** One member of a cluster: a media driver, Aeron's archive and consensus module, and the engine with its own journal. */
public final class ClusterNode implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final long LONG_ELECTION_NS = TimeUnit.SECONDS.toNanos(30);

    /** What to close, the latest first. */
    private final Deque<AutoCloseable> parts;

    private final int id;
    private final Startup launch;
    private final DriverConnection link;
    private final JournalWriter journal;
    private final CoreCounters counters;
    private final IndexService service;
    private final Supervisor supervisor;

    private final Deque<AutoCloseable> members = new ArrayDeque<>();

    private volatile boolean terminated;
    private volatile boolean closing;
    private volatile String lastError = "";
    private boolean announced;
    private boolean wasLeading;
    private long electionAlarmNs = System.nanoTime() + LONG_ELECTION_NS;

    private ClusterNode(int id, Startup launch, Profile profile, EpochNanoClock wallClock, Deque<AutoCloseable> parts)
            throws IOException {
        this.id = id;
        this.launch = launch;
        this.parts = parts;
        ClusterMembers nodes = profile.wiring().nodes();
        ChannelConfig own = profile.wiring().ofNode(id);
        launch.check(own, true);
        checkPorts(nodes);
        journal = JournalWriter.open(launch.journal(), profile.keeping().durability());
        parts.push(journal::abandon);
        ClusterComponents aeron = new ClusterComponents(
                id, nodes, own.directory(), launch.clusterDirectory(), profile, this::onError, () -> terminated = true);
        aeron.clearMarks();
        journal.repair().ifPresent(repair -> launch.log().accept("alarm torn-tail: " + repair));
        checkDate(wallClock.nanoTime());
        if (profile.warmUp()) {
            WarmUp.run(
                    launch.journal(),
                    launch.timing().start(0, launch.partition()).timeSource(),
                    profile,
                    launch.log());
        }
        parts.push(EmbeddedDriver.launchForNode(own.directory(), profile.driver()));
        link = DriverConnection.connect(own, PATIENCE);
        parts.push(link);
        counters = new CoreCounters(link, launch.partition());
        AlarmRing inbox = new AlarmRing(counters::countAlarm);
        supervisor = new Supervisor(
                inbox,
                counters,
                journal,
                new SnapshotScheduler(launch.journal(), profile.keeping(), this::snapshotCluster, launch.log()),
                launch.log());
        parts.push(supervisor);
        CatchUpRecorder overlap = new CatchUpRecorder(launch.journal(), journal);
        parts.push(overlap);
        service = new IndexService(launch, profile.cpu(), link, overlap, counters, inbox, wallClock);
        parts.push(() -> CloseHelper.quietCloseAll(members));
        members.push(aeron.archive());
        ConsensusModule consensus = aeron.consensus(wallClock);
        members.push(consensus);
        service.follow(consensus.context());

        members.push(aeron.container(service));
        members.push(new LeaderAgent(launch, link, nodes, service, wallClock));
    }

    /** Starts a node. It joins the others in its own time, and {@link #check} says when it has. */
    public static ClusterNode start(int id, Startup launch, Profile profile, EpochNanoClock wallClock) {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            return new ClusterNode(id, launch, profile, wallClock, parts);
        } catch (IOException | AeronException e) {
            CloseHelper.quietCloseAll(parts);
            throw new EnvironmentException(
                    "node " + id + " cannot start: " + firstLine(e),
                    "check its ports, and the room and permissions in " + launch.clusterDirectory(),
                    e);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(parts);
            throw e;
        }
    }

    public CoreCounters counters() {
        return counters;
    }

    /** Logs and keeps house; to be called many times a second. Throws if the node cannot go on. */
    public void check() {
        link.check();
        Throwable error = service.failure;
        if (error instanceof EnvironmentException || error instanceof BadInputException) {
            throw (RuntimeException) error;
        }
        if (error != null) {
            throw new EnvironmentException(
                    "the core stopped after input " + counters.inputs() + ": " + error,
                    "keep the journal, which reproduces this, and see the runbook",
                    error);
        }
        if (terminated) {
            throw new EnvironmentException("Aeron has ended node " + id + ": " + lastError, "start it again");
        }
        if (service.loaded && (!announced || service.leading != wasLeading)) {
            wasLeading = service.leading;
            launch.log()
                    .accept((announced ? "" : "Core thread " + service.pinning + ".\nReady: ") + "node " + id
                            + (wasLeading ? " leads." : " follows."));
            announced = true;
        }
        watchElection();
        supervisor.poll();
    }

    /** Leaves the cluster, which goes on without it. If the core was sound, the journal gets its end mark. */
    @Override
    public void close() {
        closing = true;
        CloseHelper.quietCloseAll(members);
        members.clear();
        if (service.failure == null) {
            parts.push(journal);
        }
        CloseHelper.closeAll(parts);
    }

    /** Every node snapshots its journal by itself. The log's snapshot is the leader's to ask for, and all then take it. */
    private void snapshotCluster() {
        AtomicCounter toggle = ClusterControl.findControlToggle(link.aeron().countersReader(), 0);
        if (service.leading && toggle != null) {
            ClusterControl.ToggleState.SNAPSHOT.toggle(toggle);
        }
    }

    /** A node that cannot finish an election is no spare, however well its core thread turns. */
    private void watchElection() {
        ElectionState state = service.election();
        boolean overdue = System.nanoTime() - electionAlarmNs > 0;
        if (state == ElectionState.CLOSED || overdue) {
            electionAlarmNs = System.nanoTime() + LONG_ELECTION_NS;
        }
        if (state != ElectionState.CLOSED && overdue) {
            launch.log()
                    .accept("alarm no-leader: node " + id + " is still in an election, at " + NoticeText.word(state));
        }
    }

    private void onError(Throwable error) {
        String line = firstLine(error);
        if (!closing && !line.equals(lastError)) {
            lastError = line;
            launch.log().accept("cluster: " + line);
        }
    }

    /** A leader with a wrong date would close every day up to it, on every node. */
    private void checkDate(long nowNs) {
        try (JournalCursor entries = JournalCursor.open(launch.journal(), mark -> true)) {
            long endNs = 0;
            while (entries.next()) {
                endNs = entries.isFeedTime() ? 0 : entries.timeNs();
            }
            if (endNs > 0) {
                launch.checkGap(endNs, nowNs);
            }
        }
    }

    /** Aeron opens most of them only once it is running, and would then only log the failure. */
    private void checkPorts(ClusterMembers nodes) {
        InetSocketAddress first = nodes.addresses().get(id);
        for (int port = first.getPort(); port < first.getPort() + ClusterMembers.Port.values().length; port++) {
            try {
                new DatagramSocket(new InetSocketAddress(first.getHostString(), port)).close();
            } catch (SocketException e) {
                throw new EnvironmentException(
                        "node " + id + " cannot have " + first.getHostString() + ":" + port + ": " + e.getMessage(),
                        "check --node and cluster_nodes, and that it is not running already",
                        e);
            }
        }
    }

    private static String firstLine(Throwable error) {
        return SafeText.of(Objects.requireNonNullElse(error.getMessage(), error.toString())
                .lines()
                .findFirst()
                .orElse(""));
    }
}
