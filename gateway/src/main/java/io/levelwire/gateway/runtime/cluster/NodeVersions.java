package io.levelwire.gateway.runtime.cluster;

import io.levelwire.engine.input.MessageFrames;
import io.levelwire.engine.version.EngineVersion;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * The version that each node has last announced in the cluster's log. It is no part of the replicated state: it only
 * tells the leader when to send an upgrade. Thread-safe.
 */
final class NodeVersions {
    /** A node that has been silent for longer may have been started again on an earlier release. */
    static final long FRESH_NS = TimeUnit.SECONDS.toNanos(3);

    private static final int LENGTH = 3 * Integer.BYTES;

    private record Announcement(EngineVersion version, long timeNs) {}

    private final Map<Integer, Announcement> byNode = new HashMap<>();
    private long latestNs;

    /** Returns the contents of an envelope that announces a node's version. */
    static MessageFrames announcement(int node, EngineVersion version) {
        UnsafeBuffer bytes = new UnsafeBuffer(new byte[LENGTH]);
        bytes.putInt(0, node, ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(Integer.BYTES, version.rules(), ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(2 * Integer.BYTES, version.schema(), ByteOrder.LITTLE_ENDIAN);
        MessageFrames contents = new MessageFrames();
        contents.addRaw(bytes, 0, LENGTH);
        return contents;
    }

    synchronized void onAnnouncement(DirectBuffer buffer, int offset, int length, long timeNs) {
        if (length >= LENGTH) {
            EngineVersion version = new EngineVersion(
                    buffer.getInt(offset + Integer.BYTES, ByteOrder.LITTLE_ENDIAN),
                    buffer.getInt(offset + 2 * Integer.BYTES, ByteOrder.LITTLE_ENDIAN));
            byNode.put(buffer.getInt(offset, ByteOrder.LITTLE_ENDIAN), new Announcement(version, timeNs));
            latestNs = timeNs;
        }
    }

    /** Returns the latest version that all nodes have, if each announced its own shortly before the last one did. */
    synchronized Optional<EngineVersion> common(int nodes) {
        EngineVersion common = EngineVersion.LATEST;
        for (int node = 0; node < nodes; node++) {
            Announcement last = byNode.get(node);
            if (last == null || latestNs - last.timeNs() > FRESH_NS) {
                return Optional.empty();
            }
            common = new EngineVersion(
                    Math.min(common.rules(), last.version().rules()),
                    Math.min(common.schema(), last.version().schema()));
        }
        return Optional.of(common);
    }
}
