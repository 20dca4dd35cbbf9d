package io.levelwire.gateway.runtime.cluster;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.levelwire.gateway.aeron.DriverConnection;
import java.nio.ByteOrder;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * What a node asks of the others outside the cluster's log, so that it needs no majority. Requests and answers go between
 * the archive ports in {@code cluster_nodes}. The first release does not answer. Not thread-safe.
 */
final class PeerRequests implements AutoCloseable {
    /** The stream of the answer to {@link #askForSnapshot}: a {@link RejoinFile}. */
    static final int SNAPSHOTS = 1103;

    /** The stream of the answer to {@link #askForTime}: the engine's time, as an int64. */
    static final int TIMES = 1104;

    private static final int REQUESTS = 1102;
    private static final int LENGTH = 2 * Integer.BYTES + Long.BYTES;

    /** A request, which names the stream of its answer. */
    record Request(int node, int stream, long neededFrom) {}

    private final ClusterComponents node;
    private final DriverConnection connection;
    private final Subscription requests;
    private final List<ExclusivePublication> peers;

    PeerRequests(ClusterComponents node, DriverConnection connection) {
        this.node = node;
        this.connection = connection;
        requests = subscribe(REQUESTS);
        peers = IntStream.range(0, node.nodes().count())
                .filter(peer -> peer != node.id())
                .mapToObj(peer -> publish(peer, REQUESTS))
                .toList();
    }

    /** Asks for a snapshot, which only a leader sends, and only if its log begins after the position. */
    void askForSnapshot(long neededFrom) {
        ask(SNAPSHOTS, neededFrom);
    }

    void askForTime() {
        ask(TIMES, 0);
    }

    /** Returns the latest request of each node that has sent one since the last call. */
    Collection<Request> poll() {
        Map<Integer, Request> latest = new TreeMap<>();
        requests.poll(
                (buffer, offset, length, frame) -> {
                    int from = length < LENGTH ? -1 : buffer.getInt(offset, ByteOrder.LITTLE_ENDIAN);
                    if (from >= 0 && from < node.nodes().count() && from != node.id()) {
                        latest.put(
                                from,
                                new Request(
                                        from,
                                        buffer.getInt(offset + Integer.BYTES, ByteOrder.LITTLE_ENDIAN),
                                        buffer.getLong(offset + 2 * Integer.BYTES, ByteOrder.LITTLE_ENDIAN)));
                    }
                },
                Integer.MAX_VALUE);
        return latest.values();
    }

    Subscription subscribe(int stream) {
        return connection.aeron().addSubscription(node.archiveChannel(node.id(), "64k"), stream);
    }

    ExclusivePublication publish(int peer, int stream) {
        return connection
                .aeron()
                .addExclusivePublication(node.archiveChannel(peer, stream == SNAPSHOTS ? "1m" : "64k"), stream);
    }

    @Override
    public void close() {
        CloseHelper.quietCloseAll(peers);
        CloseHelper.quietClose(requests);
    }

    /** One that is not taken is made up for by the next. */
    private void ask(int stream, long neededFrom) {
        UnsafeBuffer request = new UnsafeBuffer(new byte[LENGTH]);
        request.putInt(0, node.id(), ByteOrder.LITTLE_ENDIAN);
        request.putInt(Integer.BYTES, stream, ByteOrder.LITTLE_ENDIAN);
        request.putLong(2 * Integer.BYTES, neededFrom, ByteOrder.LITTLE_ENDIAN);
        peers.forEach(peer -> peer.offer(request));
    }
}
