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
import io.levelwire.gateway.runtime.ApplianceCounters;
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
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final long LONG_ELECTION_NS = TimeUnit.SECONDS.toNanos(30);

    /** What to close, the latest first. */
    private final Deque<AutoCloseable> resources;

    private final int id;
    private final Startup startup;
    private final DriverConnection connection;
    private final JournalWriter journal;
    private final ApplianceCounters counters;
    private final IndexService service;
    private final Supervisor supervisor;

    private final Deque<AutoCloseable> components = new ArrayDeque<>();

    private volatile boolean terminated;
    private volatile boolean closing;
    private volatile String lastError = "";
    private boolean announced;
    private boolean wasLeading;
    private long electionAlarmNs = System.nanoTime() + LONG_ELECTION_NS;

    private ClusterNode(
            int id, Startup startup, Profile profile, EpochNanoClock wallClock, Deque<AutoCloseable> resources)
            throws IOException {
        this.id = id;
        this.startup = startup;
        this.resources = resources;
        ClusterMembers nodes = profile.channels().nodes();
        ChannelConfig channels = profile.channels().ofNode(id);
        startup.check(channels, true);
        checkPorts(nodes);
        journal = JournalWriter.open(startup.journal(), profile.journal().durability());
        resources.push(journal::abandon);
        ClusterComponents launcher = new ClusterComponents(
                id,
                nodes,
                channels.directory(),
                startup.clusterDirectory(),
                profile,
                this::onError,
                () -> terminated = true);
        launcher.deleteMarkFiles();
        journal.repair().ifPresent(repair -> startup.log().accept("alarm torn-tail: " + repair));
        checkDowntime(wallClock.nanoTime());
        if (profile.warmUp()) {
            WarmUp.run(
                    startup.journal(),
                    startup.timeLimits().start(0, startup.partition()).timeSource(),
                    profile,
                    startup.log());
        }
        resources.push(EmbeddedDriver.launchForNode(channels.directory(), profile.driver()));
        connection = DriverConnection.connect(channels, TIMEOUT);
        resources.push(connection);
        counters = new ApplianceCounters(connection, startup.partition());
        AlarmRing alarms = new AlarmRing(counters::countAlarm);
        supervisor = new Supervisor(
                alarms,
                counters,
                journal,
                new SnapshotScheduler(startup.journal(), profile.journal(), this::snapshotCluster, startup.log()),
                startup.log());
        resources.push(supervisor);
        CatchUpRecorder recorder = new CatchUpRecorder(startup.journal(), journal);
        resources.push(recorder);
        service = new IndexService(startup, profile.cpu(), connection, recorder, counters, alarms, wallClock);
        resources.push(() -> CloseHelper.quietCloseAll(components));
        components.push(launcher.launchArchive());
        ConsensusModule consensus = launcher.launchConsensusModule(wallClock);
        components.push(consensus);
        service.follow(consensus.context());

        components.push(launcher.launchServiceContainer(service));
        components.push(new LeaderAgent(startup, connection, nodes, service, wallClock));
    }

    /** Starts a node. It joins the others in its own time, and {@link #check} says when it has. */
    public static ClusterNode start(int id, Startup startup, Profile profile, EpochNanoClock wallClock) {
        Deque<AutoCloseable> resources = new ArrayDeque<>();
        try {
            return new ClusterNode(id, startup, profile, wallClock, resources);
        } catch (IOException | AeronException e) {
            CloseHelper.quietCloseAll(resources);
            throw new EnvironmentException(
                    "node " + id + " cannot start: " + firstLine(e),
                    "check its ports, and the room and permissions in " + startup.clusterDirectory(),
                    e);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(resources);
            throw e;
        }
    }

    public ApplianceCounters counters() {
        return counters;
    }

    /** Logs and keeps house; to be called many times a second. Throws if the node cannot go on. */
    public void check() {
        connection.check();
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
            startup.log()
                    .accept((announced ? "" : "Core thread " + service.pinning + ".\nReady: ") + "node " + id
                            + (wasLeading ? " leads." : " follows."));
            announced = true;
        }
        checkElection();
        supervisor.poll();
    }

    /** Leaves the cluster, which goes on without it. If the core was sound, the journal gets its end mark. */
    @Override
    public void close() {
        closing = true;
        CloseHelper.quietCloseAll(components);
        components.clear();
        if (service.failure == null) {
            resources.push(journal);
        }
        CloseHelper.closeAll(resources);
    }

    /** Every node snapshots its journal by itself. The log's snapshot is the leader's to ask for, and all then take it. */
    private void snapshotCluster() {
        AtomicCounter toggle =
                ClusterControl.findControlToggle(connection.aeron().countersReader(), 0);
        if (service.leading && toggle != null) {
            ClusterControl.ToggleState.SNAPSHOT.toggle(toggle);
        }
    }

    /** A node that cannot finish an election is no spare, however well its core thread turns. */
    private void checkElection() {
        ElectionState state = service.election();
        boolean overdue = System.nanoTime() - electionAlarmNs > 0;
        if (state == ElectionState.CLOSED || overdue) {
            electionAlarmNs = System.nanoTime() + LONG_ELECTION_NS;
        }
        if (state != ElectionState.CLOSED && overdue) {
            startup.log()
                    .accept("alarm no-leader: node " + id + " is still in an election, at " + NoticeText.word(state));
        }
    }

    private void onError(Throwable error) {
        String line = firstLine(error);
        if (!closing && !line.equals(lastError)) {
            lastError = line;
            startup.log().accept("cluster: " + line);
        }
    }

    /** A leader with a wrong date would close every day up to it, on every node. */
    private void checkDowntime(long nowNs) {
        try (JournalCursor entries = JournalCursor.open(startup.journal(), mark -> true)) {
            long endNs = 0;
            while (entries.next()) {
                endNs = entries.isFeedTime() ? 0 : entries.timeNs();
            }
            if (endNs > 0) {
                startup.checkDowntime(endNs, nowNs);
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
