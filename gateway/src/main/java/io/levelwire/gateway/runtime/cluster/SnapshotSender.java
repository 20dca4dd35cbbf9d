package io.levelwire.gateway.runtime.cluster;

import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.runtime.Startup;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;

/** On the leader, sends a {@link RejoinFile} to a node that needs log that has been trimmed. The core thread has no part in it. */
record SnapshotSender(
        ClusterComponents node,
        DriverConnection connection,
        Startup startup,
        PeerRequests peers,
        BooleanSupplier running) {
    /** Sends one if the request calls for it, and returns the position from which that node will read the log. */
    OptionalLong answer(PeerRequests.Request request) throws IOException {
        List<byte[]> snapshots;
        try (NodeArchive archive = new NodeArchive(node, connection)) {
            if (archive.log().filter(log -> log.start() > request.neededFrom()).isEmpty()) {
                return OptionalLong.empty();
            }
            snapshots = archive.snapshots().stream()
                    .map(snapshot -> SnapshotCopy.encode(archive, snapshot))
                    .toList();
        }
        Path engine = node.directory().resolve("engine-export");
        try (PublicationStream out =
                new PublicationStream(peers.publish(request.node(), PeerRequests.SNAPSHOTS), running)) {
            if (snapshots.isEmpty() || !out.awaitReceiver()) {
                return OptionalLong.empty();
            }
            startup.log().accept("Node " + request.node() + " needs log that has been trimmed; sending it a snapshot.");
            byte[] snapshot = exportOldest(snapshots, engine, out);
            RejoinFile.write(new BufferedOutputStream(out), snapshot, engine);
            return OptionalLong.of(new SnapshotCopy(snapshot).position());
        } finally {
            Files.deleteIfExists(engine);
        }
    }

    /**
     * Saves the engine at the oldest snapshot that the journal still leads up to, and returns that snapshot. The other node
     * gets no outputs from before it, and those of the newest may not all have been published yet.
     */
    private byte[] exportOldest(List<byte[]> snapshots, Path engine, PublicationStream out) throws IOException {
        for (int i = 0; ; i++) {
            long inputs = ReplicatedState.inputCountOf(new SnapshotCopy(snapshots.get(i)).replicatedState());
            try {
                EngineExport.run(startup.journal(), inputs, engine, out::isOpen);
                return snapshots.get(i);
            } catch (IOException e) {
                if (i == snapshots.size() - 1 || !out.isOpen()) {
                    throw e;
                }
            }
        }
    }
}
