package io.levelwire.gateway.runtime.cluster;

import static java.util.Objects.requireNonNull;

import io.aeron.Image;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.levelwire.engine.input.MessageFrames;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.agrona.CloseHelper;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** On a node in an election, asks the leader whether it needs a snapshot, and takes one that comes. Not thread-safe. */
final class SnapshotReceiver implements AutoCloseable {
    private static final long ASK_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int FRAGMENTS_PER_POLL = 256;

    private final ClusterComponents node;
    private final DriverConnection connection;
    private final PeerRequests peers;
    private final NodeRejoin rejoin;
    private @Nullable Subscription answers;
    private long askedNs;

    SnapshotReceiver(ClusterComponents node, DriverConnection connection, PeerRequests peers, NodeRejoin rejoin) {
        this.node = node;
        this.connection = connection;
        this.peers = peers;
        this.rejoin = rejoin;
    }

    /** Asks if that is due, and tells whether the leader has begun to answer.  */
    boolean poll(long nowNs) {
        if (answers == null) {
            answers = peers.subscribe(PeerRequests.SNAPSHOTS);
            askedNs = nowNs - ASK_INTERVAL_NS;
        } else if (answers.imageCount() == 0 && nowNs - askedNs >= ASK_INTERVAL_NS) {
            askedNs = nowNs;
            peers.askForSnapshot(neededFrom());
        }
        return answers.imageCount() > 0;
    }

    /** Takes the answer while a condition holds, and leaves it for the node's next start. */
    void receive(BooleanSupplier wanted) throws IOException {
        RejoinFile file = new RejoinFile(rejoin.partialFile());
        try {
            Optional<Image> image = requireNonNull(answers).images().stream().findFirst();
            if (image.isEmpty() || !save(image.get(), file.path(), wanted) || Files.size(file.path()) == 0) {
                throw new IOException("the leader has not sent all of its snapshot; see its log");
            }
            file.verify();
            // A node that has got further since it asked keeps its log.
            if (neededFrom() < file.snapshot().position()) {
                rejoin.accept();
            }
        } finally {
            Files.deleteIfExists(file.path());
        }
    }

    /** Stops listening, until the next {@link #poll}. */
    @Override
    public void close() {
        CloseHelper.quietClose(answers);
        answers = null;
    }

    private long neededFrom() {
        try (NodeArchive archive = new NodeArchive(node, connection)) {
            return archive.neededFrom();
        }
    }

    private static boolean save(Image image, Path file, BooleanSupplier wanted) throws IOException {
        IdleStrategy idle = IdleMode.NAP.strategy();
        MessageFrames received = new MessageFrames();
        FragmentHandler handler = (buffer, offset, length, frame) -> received.addRaw(buffer, offset, length);
        try (FileOutputStream out = new FileOutputStream(file.toFile())) {
            while (!image.isEndOfStream()) {
                if (image.isClosed() || !wanted.getAsBoolean()) {
                    break;
                }
                idle.idle(image.poll(handler, FRAGMENTS_PER_POLL));
                out.write(received.toBytes());
                received.clear();
            }
            out.getFD().sync();
        }
        return image.isEndOfStream();
    }
}
