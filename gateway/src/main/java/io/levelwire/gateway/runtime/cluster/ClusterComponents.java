package io.levelwire.gateway.runtime.cluster;

import io.aeron.archive.Archive;
import io.aeron.archive.ArchiveThreadingMode;
import io.aeron.archive.client.AeronArchive;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.PriorityHeapTimerServiceSupplier;
import io.aeron.cluster.service.ClusterClock;
import io.aeron.cluster.service.ClusteredServiceContainer;
import io.aeron.security.DefaultAuthenticatorSupplier;
import io.levelwire.gateway.access.AccessControl;
import io.levelwire.gateway.access.SessionAuthenticator;
import io.levelwire.gateway.aeron.ClusterMembers;
import io.levelwire.gateway.journal.SyncPolicy;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.SupervisedAppliance;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.agrona.ErrorHandler;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.NoOpLock;

/** How one node sets up Aeron's archive, consensus module and service container. */
record ClusterComponents(
        int id, ClusterMembers nodes, Path directory, Profile profile, ErrorHandler errors, Runnable onTermination) {

    /** Part of the stored log's format. */
    private static final String LOG_TERM = "8m";

    private static final int SEGMENT_BYTES = 32 << 20;
    private static final String LOCAL_CONTROL = "aeron:ipc?term-length=64k";
    private static final int HEARTBEATS_PER_TIMEOUT = 10;

    /** Aeron would wait for a killed node's mark files to time out. The journal's lock proves that they are unused. */
    static void deleteMarkFiles(Path directory) throws IOException {
        Files.createDirectories(directory.resolve("archive"));
        try (Stream<Path> files = Files.walk(directory, 2)) {
            for (Path mark : files.filter(
                            file -> file.getFileName().toString().matches("(archive|cluster)-mark.*\\.dat"))
                    .toList()) {
                Files.delete(mark);
            }
        }
    }

    Archive launchArchive() {
        return Archive.launch(new Archive.Context()
                .aeronDirectoryName(profile.channels().directory().toString())
                .archiveDir(directory.resolve("archive").toFile())
                .controlChannel(archiveChannel(id, "64k"))
                .localControlChannel(LOCAL_CONTROL)
                .replicationChannel(anyPort())
                .archiveClientContext(new AeronArchive.Context().controlResponseChannel(anyPort()))
                .recordingEventsEnabled(false)
                .threadingMode(ArchiveThreadingMode.SHARED)
                .idleStrategySupplier(profile.driver().idleMode()::strategy)
                .segmentFileLength(SEGMENT_BYTES)
                .fileSyncLevel(syncLevel())
                .catalogFileSyncLevel(syncLevel())
                .errorHandler(errors));
    }

    ConsensusModule launchConsensusModule(AccessControl access, EpochNanoClock wallClock) {
        long timeoutNs = nodes.timeoutNs();
        return ConsensusModule.launch(new ConsensusModule.Context()
                .aeronDirectoryName(profile.channels().directory().toString())
                .clusterDir(directory.toFile())
                .clusterMemberId(id)
                .clusterMembers(nodes.members())
                .ingressChannel(udp("term-length=1m"))
                .consensusChannel(udp("term-length=64k"))
                .logChannel(udp("term-length=" + LOG_TERM))
                .followerCatchupChannel(udp("term-length=" + LOG_TERM))
                .leaderArchiveControlChannel(udp("term-length=64k"))
                .replicationChannel(anyPort())
                .archiveContext(localArchive())
                .clusterClock(clock(wallClock))
                .timerServiceSupplier(new PriorityHeapTimerServiceSupplier())
                .leaderHeartbeatTimeoutNs(timeoutNs)
                .leaderHeartbeatIntervalNs(timeoutNs / HEARTBEATS_PER_TIMEOUT)
                .electionTimeoutNs(timeoutNs / 2)
                .electionStatusIntervalNs(timeoutNs / (2 * HEARTBEATS_PER_TIMEOUT))
                .startupCanvassTimeoutNs(4 * timeoutNs)
                .maxConcurrentSessions(64)
                .authenticatorSupplier(
                        access.hasKeyFile()
                                ? () -> new SessionAuthenticator(access)
                                : DefaultAuthenticatorSupplier.INSTANCE)
                .fileSyncLevel(syncLevel())
                .idleStrategySupplier(profile.driver().idleMode()::strategy)
                .errorHandler(errors)
                .terminationHook(onTermination));
    }

    ClusteredServiceContainer launchServiceContainer(IndexService service) {
        return ClusteredServiceContainer.launch(new ClusteredServiceContainer.Context()
                .aeronDirectoryName(profile.channels().directory().toString())
                .clusterDir(directory.toFile())
                .clusteredService(service)
                .serviceName(SupervisedAppliance.CORE_THREAD)
                .archiveContext(localArchive())
                .idleStrategySupplier(profile.idleMode()::strategy)
                .errorHandler(errors)
                .terminationHook(onTermination));
    }

    /** Returns a channel to a node's archive port. */
    String archiveChannel(int node, String termLength) {
        return udp("term-length=" + termLength + "|endpoint=" + nodes.endpoint(node, ClusterMembers.Port.ARCHIVE));
    }

    AeronArchive.Context localArchive() {
        return new AeronArchive.Context()
                .aeronDirectoryName(profile.channels().directory().toString())
                .controlRequestChannel(LOCAL_CONTROL)
                .controlResponseChannel(LOCAL_CONTROL)
                .lock(NoOpLock.INSTANCE);
    }

    /** An entry must be on disk before it counts, or a power loss could leave the journals with more than the log. */
    private int syncLevel() {
        return profile.journal().durability().sync() == SyncPolicy.NEVER ? 0 : 1;
    }

    private String anyPort() {
        return udp("endpoint=" + nodes.host(id) + ":0");
    }

    /** Without an interface, a sender's socket would listen on every one. */
    private String udp(String parameters) {
        return "aeron:udp?" + parameters + "|interface=" + nodes.host(id);
    }

    private static ClusterClock clock(EpochNanoClock wallClock) {
        return new ClusterClock() {
            @Override
            public TimeUnit timeUnit() {
                return TimeUnit.NANOSECONDS;
            }

            @Override
            public long time() {
                return wallClock.nanoTime();
            }
        };
    }
}
