package io.levelwire.gateway.runtime.cluster;

import io.aeron.Counter;
import io.aeron.archive.status.RecordingPos;
import io.aeron.cluster.ClusterControl;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.ElectionState;
import io.aeron.cluster.service.ClusteredServiceContainer;
import io.aeron.exceptions.AeronException;
import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.aeron.NodeCondition;
import io.levelwire.gateway.decode.NoticeText;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import io.levelwire.gateway.journal.JournalReader;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.ApplianceAlarm;
import io.levelwire.gateway.runtime.ApplianceLog;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.SupervisedAppliance;
import io.levelwire.gateway.runtime.standalone.WarmUp;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.agrona.CloseHelper;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.status.AtomicCounter;
import org.agrona.concurrent.status.CountersReader;
import org.jspecify.annotations.Nullable;

/** One member of a cluster: a media driver, Aeron's archive and consensus module, and the engine with its own journal. */
public final class ClusterNode extends SupervisedAppliance {
    private static final long LONG_ELECTION_NS = TimeUnit.SECONDS.toNanos(30);

    /** Aeron's error for log that has been trimmed, which it repeats until the {@link LogAgent} steps in. */
    private static final String TRIMMED = "is less than recording start position";

    private final int id;
    private final ApplianceLog log;
    private final IndexService service;
    private final NodeWatchdog watchdog;
    private final LogAgent logAgent;
    private final Counter condition;
    private final int commitCounter;
    /** Aeron's archive, consensus module and service container, and the node's agents: the latest first. */
    private final Deque<AutoCloseable> components = new ArrayDeque<>();

    private volatile boolean terminated;
    private volatile boolean closing;
    private volatile String lastError = "";
    private boolean announced;
    private boolean wasLeading;
    private long electionAlarmNs = System.nanoTime() + LONG_ELECTION_NS;

    private ClusterNode(
            int id,
            ClusterMembers nodes,
            Startup startup,
            Profile profile,
            JournalWriter journal,
            NodeRejoin rejoin,
            EpochNanoClock wallClock,
            Deque<AutoCloseable> resources)
            throws IOException {
        super(startup, profile, retention(id, profile), journal, wallClock, resources);
        this.id = id;
        log = startup.log();
        condition = connection.addCounter(CounterDescriptor.NODE_CONDITION.label(), startup.partition());
        condition.setRelease(NodeCondition.NO_LEADER.code());
        CatchUpRecorder recorder = new CatchUpRecorder(startup.journal(), journal);
        resources.push(recorder);
        service = new IndexService(startup, profile.cpu(), connection, recorder, counters, alarms, access, wallClock);
        resources.push(() -> CloseHelper.quietCloseAll(components));
        ClusterComponents launcher = new ClusterComponents(
                id, nodes, startup.clusterDirectory(), profile, this::onError, () -> terminated = true);
        components.push(launcher.launchArchive());
        rejoin.prepareLog(launcher, connection);
        ConsensusModule consensus = launcher.launchConsensusModule(access, wallClock);
        components.push(consensus);
        service.follow(consensus.context());
        commitCounter = consensus.context().commitPositionCounter().id();
        watchdog = new NodeWatchdog(id, nodes.timeoutNs(), System.nanoTime());
        ClusteredServiceContainer container = launcher.launchServiceContainer(service);
        components.push(container);
        logAgent = new LogAgent(launcher, connection, startup, service, consensus.context(), rejoin, () -> {
            closing = true;
            log.accept("Node " + id + " needs log that the leader has trimmed, and is fetching a snapshot.");
            CloseHelper.quietCloseAll(container, consensus);
        });
        components.push(logAgent);
        components.push(new LeaderAgent(startup, connection, nodes, service, wallClock));
        if (!startup.keepRules()) {
            components.push(new UpgradeAgent(id, startup, connection, nodes, service));
        }
    }

    /** Starts a node. It joins the others later, and {@link #check} logs when it has. */
    public static ClusterNode start(int id, Startup startup, Profile cluster, EpochNanoClock wallClock) {
        ClusterMembers nodes = cluster.channels().nodes();
        Profile profile = cluster.with(false, cluster.channels().ofNode(id));
        return startOrClose(resources -> {
            try {
                NodeRejoin rejoin =
                        new NodeRejoin(startup, retention(id, profile).target());
                if (rejoin.isUnderWay()) {
                    checkPorts(id, nodes);
                    FileAccess.restrictNewFiles(profile.channels().access().group());
                    rejoin.prepareJournal();
                }
                startup.check(profile.channels(), true);
                checkPorts(id, nodes);
                boolean isNew = !JournalReader.exists(startup.journal());
                JournalWriter journal = startup.openJournal(profile);
                resources.push(journal::abandon);
                if (isNew) {
                    rejoin.setArchiveAside(startup.journal());
                }
                ClusterComponents.deleteMarkFiles(startup.clusterDirectory());
                DowntimeCheck.run(
                        new ClusterComponents(id, nodes, startup.clusterDirectory(), profile, error -> {}, () -> {}),
                        startup,
                        wallClock.nanoTime());
                if (profile.warmUp()) {
                    WarmUp.run(startup.journal(), startup.timeLimits().sourceOrDefault(), profile, startup.log());
                }
                resources.push(EmbeddedDriver.launchForNode(profile.channels().directory(), profile.driver())
                        .sharedWith(profile.channels().access().group()));
                return new ClusterNode(id, nodes, startup, profile, journal, rejoin, wallClock, resources);
            } catch (IOException | AeronException e) {
                throw new EnvironmentException(
                        "node " + id + " cannot start: " + firstLine(e),
                        "check its ports, and the room and permissions in " + startup.clusterDirectory(),
                        e);
            }
        });
    }

    @Override
    protected @Nullable Throwable failure() {
        return service.failure;
    }

    @Override
    protected String failurePosition() {
        return "at input " + service.currentInput();
    }

    @Override
    protected void onCheck() {
        if (logAgent.needsRestart()) {
            throw new RejoinException("Node " + id + " starts again.");
        }
        if (logAgent.hasLeftElection()) {
            condition.setRelease(NodeCondition.BEHIND.code());
            return;
        }
        if (terminated && !closing) {
            throw new EnvironmentException("Aeron has ended node " + id + ": " + lastError, "start it again");
        }
        if (service.loaded && (!announced || service.leading != wasLeading)) {
            wasLeading = service.leading;
            log.accept((announced ? "" : "Core thread " + service.pinning + ".\nReady: ") + "node " + id
                    + (wasLeading ? " leads." : " follows."));
            announced = true;
        }
        checkElection();
        checkProgress();
    }

    /** Leaves the cluster, which goes on without it. */
    @Override
    protected void stop() {
        closing = true;
        CloseHelper.quietCloseAll(components);
        components.clear();
    }

    /** Every node snapshots its own journal. Only the leader asks for a cluster snapshot, which all nodes then take. */
    @Override
    protected void onSnapshot() {
        AtomicCounter toggle =
                ClusterControl.findControlToggle(connection.aeron().countersReader(), 0);
        if (service.leading && toggle != null) {
            ClusterControl.ToggleState.SNAPSHOT.toggle(toggle);
        }
    }

    /** A node that cannot finish an election cannot take over, even though its core thread is alive. */
    private void checkElection() {
        ElectionState state = service.election();
        boolean overdue = System.nanoTime() - electionAlarmNs > 0;
        if (state == ElectionState.CLOSED || overdue) {
            electionAlarmNs = System.nanoTime() + LONG_ELECTION_NS;
        }
        if (state != ElectionState.CLOSED && overdue) {
            log.raise(
                    ApplianceAlarm.NO_LEADER, "node " + id + " is still in an election, at " + NoticeText.word(state));
        }
    }

    private void checkProgress() {
        CountersReader positions = connection.aeron().countersReader();
        ElectionState election = service.election();
        long nowNs = System.nanoTime();
        watchdog.observe(
                new NodeWatchdog.Reading(
                        election,
                        recordedPosition(positions),
                        positions.getCounterValue(commitCounter),
                        service.appliedPosition,
                        service.pulse),
                nowNs);
        condition.setRelease(watchdog.condition().code());
        if (watchdog.isStuck(nowNs) && !logAgent.isSending()) {
            throw new StuckElectionException("node " + id + " is getting nowhere in an election, at "
                    + NoticeText.word(election) + ", and starts again");
        }
    }

    /** Returns how far the archive is with what it is recording, which in an election may be a copy of the leader's log. */
    private static long recordedPosition(CountersReader counters) {
        long position = 0;
        for (int id = 0;
                id <= counters.maxCounterId() && counters.getCounterState(id) != CountersReader.RECORD_UNUSED;
                id++) {
            if (counters.getCounterState(id) == CountersReader.RECORD_ALLOCATED
                    && counters.getCounterTypeId(id) == RecordingPos.RECORDING_POSITION_TYPE_ID) {
                position = Math.max(position, counters.getCounterValue(id));
            }
        }
        return position;
    }

    private void onError(Throwable error) {
        String line = firstLine(error);
        if (!closing && !line.equals(lastError) && !line.contains(TRIMMED)) {
            lastError = line;
            log.accept("cluster: " + line);
        }
    }

    private static RetentionRule retention(int id, Profile profile) {
        return profile.journal().retention().within("node-" + id);
    }

    /** Aeron binds most ports only once it is running, and would then only log the failure. */
    private static void checkPorts(int id, ClusterMembers nodes) {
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
