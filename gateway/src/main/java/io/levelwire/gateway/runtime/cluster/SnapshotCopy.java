package io.levelwire.gateway.runtime.cluster;

import io.aeron.ChannelUriStringBuilder;
import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.RecordingLog;
import io.aeron.cluster.codecs.MessageHeaderDecoder;
import io.aeron.cluster.codecs.SnapshotMark;
import io.aeron.cluster.codecs.SnapshotMarkerDecoder;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import io.levelwire.gateway.error.EnvironmentException;
import java.nio.file.Path;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What Aeron needs to start a node at one of the cluster's snapshots: its two recordings, its leadership term, and the log
 * entry that ends there. That entry becomes the node's log, which Aeron extends from the leader's as for any follower.
 */
final class SnapshotCopy {
    private static final int VERSION = 1;
    private static final String SNAPSHOT_CHANNEL = "aeron:ipc?term-length=1m";

    private final long position;
    private final long term;
    private final long termBase;
    private final long timestamp;
    private final String logChannel;
    private final byte[] action;
    private final byte[] consensus;
    private final byte[] service;

    /** Reads what {@link #encode} has returned. */
    SnapshotCopy(byte[] encoded) {
        StateReader in = new StateReader(encoded);
        if (in.integer() != VERSION) {
            throw new EnvironmentException("the leader's snapshot is of a later release", "use a newer Levelwire");
        }
        position = in.integer();
        term = in.integer();
        termBase = in.integer();
        timestamp = in.integer();
        logChannel = new ChannelUriStringBuilder()
                .media("ipc")
                .initialPosition(position - StoredSnapshot.ACTION_BYTES, (int) in.integer(), (int) in.integer())
                .mtu((int) in.integer())
                .build();
        action = in.bytes();
        consensus = in.bytes();
        service = in.bytes();
    }

    static byte[] encode(NodeArchive archive, StoredSnapshot snapshot) {
        NodeArchive.Recording log = archive.log().orElseThrow();
        return new StateWriter()
                .integer(VERSION)
                .integer(snapshot.position())
                .integer(snapshot.consensus().leadershipTermId)
                .integer(snapshot.consensus().termBaseLogPosition)
                .integer(snapshot.consensus().timestamp)
                .integer(log.initialTermId())
                .integer(log.termLength())
                .integer(log.mtu())
                .bytes(archive.read(log.id(), snapshot.actionPosition(), snapshot.position())
                        .toBytes())
                .bytes(archive.read(snapshot.consensus().recordingId).toBytes())
                .bytes(archive.read(snapshot.service().recordingId).toBytes())
                .toBytes();
    }

    long position() {
        return position;
    }

    /** Returns the {@link ReplicatedState#snapshot}, which follows the end mark of what Aeron saves of a service. */
    byte[] replicatedState() {
        MessageFrames state = new MessageFrames();
        boolean pastEndMark = false;
        for (byte[] message : MessageFrames.split(new UnsafeBuffer(service), 0, service.length)) {
            if (pastEndMark) {
                state.addRaw(new UnsafeBuffer(message), 0, message.length);
            } else {
                pastEndMark = isEndMark(new UnsafeBuffer(message));
            }
        }
        return state.toBytes();
    }

    /** Writes it into an empty archive and recording log, before the consensus module starts. */
    void install(NodeArchive archive, Path directory) {
        NodeArchive.Recording log = archive.record(logChannel, ConsensusModule.Configuration.logStreamId(), action);
        if (log.stop() != position) {
            throw new IllegalStateException("the copied log ends at " + log.stop() + ", not " + position);
        }
        int stream = ConsensusModule.Configuration.snapshotStreamId();
        long serviceId = archive.record(SNAPSHOT_CHANNEL, stream, service).id();
        long consensusId = archive.record(SNAPSHOT_CHANNEL, stream, consensus).id();
        try (RecordingLog index = new RecordingLog(directory.toFile(), true)) {
            index.appendTerm(log.id(), term, termBase, timestamp);
            index.appendSnapshot(serviceId, term, termBase, position, timestamp, 0);
            index.appendSnapshot(
                    consensusId, term, termBase, position, timestamp, ConsensusModule.Configuration.SERVICE_ID);
            index.force(2);
        }
    }

    private static boolean isEndMark(DirectBuffer message) {
        MessageHeaderDecoder header = new MessageHeaderDecoder().wrap(message, 0);
        return header.templateId() == SnapshotMarkerDecoder.TEMPLATE_ID
                && new SnapshotMarkerDecoder()
                                .wrapAndApplyHeader(message, 0, header)
                                .mark()
                        == SnapshotMark.END;
    }
}
