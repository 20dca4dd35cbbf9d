package io.levelwire.gateway.runtime.cluster;

import io.aeron.Aeron;
import io.aeron.ExclusivePublication;
import io.aeron.FragmentAssembler;
import io.aeron.Image;
import io.aeron.Subscription;
import io.aeron.archive.client.AeronArchive;
import io.aeron.archive.status.RecordingPos;
import io.aeron.cluster.RecordingLog;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.concurrent.status.CountersReader;

/** A short session with a node's own Aeron archive, which holds its log and the cluster's snapshots. Not thread-safe. */
final class NodeArchive implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final int RESPONSE_STREAM = 1100;
    private static final int REPLAY_STREAM = 1101;

    /** A recording. Its stop position is {@link Aeron#NULL_VALUE} while it grows. */
    record Recording(long id, long start, long stop, int initialTermId, int termLength, int segmentLength, int mtu) {}

    private final DriverConnection connection;
    private final AeronArchive archive;
    private final List<StoredSnapshot> snapshots;
    private final long logId;

    NodeArchive(ClusterComponents node, DriverConnection connection) {
        this.connection = connection;
        try (RecordingLog index = new RecordingLog(node.directory().toFile(), true)) {
            snapshots = StoredSnapshot.kept(index);
            logId = index.findLastTermRecordingId();
        }
        archive = AeronArchive.connect(
                node.localArchive().aeron(connection.aeron()).controlResponseStreamId(RESPONSE_STREAM));
    }

    /** Returns the snapshots that the node keeps, oldest first. */
    List<StoredSnapshot> snapshots() {
        return snapshots;
    }

    /** Returns the recording of the log, which a node has once it has been through an election. */
    Optional<Recording> log() {
        return logId == Aeron.NULL_VALUE ? Optional.empty() : Optional.of(recording(logId));
    }

    /**
     * Returns the position from which the node needs the leader's log, or -1 if no log can help it. That is so when Aeron
     * has given an empty node a trimmed log, with nothing to apply it to.
     */
    long neededFrom() {
        long restart =
                snapshots.isEmpty() ? 0 : snapshots.get(snapshots.size() - 1).position();
        return log().map(log -> log.start() > restart ? -1 : end(log)).orElse(0L);
    }

    long end(Recording recording) {
        return archive.getMaxRecordedPosition(recording.id());
    }

    /** Deletes the recordings that are older than one, but for the log. */
    void deleteRecordingsBefore(long id) {
        for (Recording recording : list(0, Integer.MAX_VALUE)) {
            if (recording.id() < id && recording.id() != logId) {
                archive.purgeRecording(recording.id());
            }
        }
    }

    /** Deletes the segments that lie wholly before a position. Aeron refuses while it is sending one to a follower. */
    void deleteBefore(Recording recording, long position) {
        if (position > recording.start()) {
            long start = AeronArchive.segmentFileBasePosition(
                    recording.start(), position, recording.termLength(), recording.segmentLength());
            if (start > recording.start()) {
                archive.purgeSegments(recording.id(), start);
            }
        }
    }

    /** Returns the messages of a recording that has stopped. */
    MessageFrames read(long id) {
        Recording recording = recording(id);
        return read(id, recording.start(), recording.stop());
    }

    /** Returns the messages between two positions. */
    MessageFrames read(long id, long from, long to) {
        MessageFrames messages = new MessageFrames();
        FragmentAssembler assembler =
                new FragmentAssembler((buffer, offset, length, frame) -> messages.add(buffer, offset, length));
        try (Subscription replay = archive.replay(id, from, to - from, "aeron:ipc", REPLAY_STREAM)) {
            await(replay::isConnected);
            Image image = replay.imageAtIndex(0);
            await(() -> image.poll(assembler, Integer.MAX_VALUE) >= 0 && image.position() >= to);
        }
        return messages;
    }

    /** Makes a new recording of messages, and returns it. */
    Recording record(String channel, int stream, byte[] frames) {
        CountersReader counters = connection.aeron().countersReader();
        try (ExclusivePublication publication = archive.addRecordedExclusivePublication(channel, stream)) {
            IntSupplier counter =
                    () -> RecordingPos.findCounterIdBySession(counters, publication.sessionId(), archive.archiveId());
            await(() -> counter.getAsInt() != CountersReader.NULL_COUNTER_ID);
            long id = RecordingPos.getRecordingId(counters, counter.getAsInt());
            MessageFrames.forEach(
                    new UnsafeBuffer(frames),
                    0,
                    frames.length,
                    (buffer, offset, length) -> await(() -> publication.offer(buffer, offset, length) > 0));
            await(() -> archive.getMaxRecordedPosition(id) >= publication.position());
            archive.stopRecording(publication);
            await(() -> archive.getStopPosition(id) != Aeron.NULL_VALUE);
            return recording(id);
        }
    }

    @Override
    public void close() {
        archive.close();
    }

    private Recording recording(long id) {
        return list(id, 1).stream()
                .filter(recording -> recording.id() == id)
                .findFirst()
                .orElseThrow(() -> new EnvironmentException(
                        "the node's archive lacks recording " + id,
                        "move the node's directory away, and start it again"));
    }

    private List<Recording> list(long firstId, int count) {
        List<Recording> found = new ArrayList<>();
        archive.listRecordings(
                firstId,
                count,
                (session,
                        correlation,
                        id,
                        startMs,
                        stopMs,
                        start,
                        stop,
                        initialTermId,
                        segmentLength,
                        termLength,
                        mtu,
                        source,
                        stream,
                        stripped,
                        channel,
                        identity) ->
                        found.add(new Recording(id, start, stop, initialTermId, termLength, segmentLength, mtu)));
        return found;
    }

    private void await(BooleanSupplier done) {
        connection.await(TIMEOUT, done, "the node's archive does not answer", "check its disk");
    }
}
