package io.levelwire.gateway.runtime.cluster;

import io.aeron.cluster.ConsensusModule;
import io.aeron.cluster.RecordingLog;
import io.aeron.cluster.codecs.ClusterActionRequestEncoder;
import io.aeron.cluster.codecs.MessageHeaderEncoder;
import io.aeron.logbuffer.FrameDescriptor;
import io.aeron.protocol.DataHeaderFlyweight;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.agrona.BitUtil;

/** One of the cluster's snapshots on a node: the entries of its two recordings in Aeron's recording log. */
record StoredSnapshot(RecordingLog.Entry consensus, RecordingLog.Entry service) {
    /** The length of the log entry that has the nodes take a snapshot. It ends at the snapshot's position. */
    static final int ACTION_BYTES = BitUtil.align(
            DataHeaderFlyweight.HEADER_LENGTH
                    + MessageHeaderEncoder.ENCODED_LENGTH
                    + ClusterActionRequestEncoder.BLOCK_LENGTH,
            FrameDescriptor.FRAME_ALIGNMENT);

    /** A restart needs the newest. The one before is for nodes that rejoin. */
    private static final int KEPT = 2;

    /** Returns the complete snapshots that a node keeps, oldest first. */
    static List<StoredSnapshot> kept(RecordingLog index) {
        Map<Long, RecordingLog.Entry> services = new HashMap<>();
        Map<Long, RecordingLog.Entry> modules = new TreeMap<>();
        for (RecordingLog.Entry entry : index.entries()) {
            if (entry.isValid && entry.type == RecordingLog.ENTRY_TYPE_SNAPSHOT) {
                (entry.serviceId == ConsensusModule.Configuration.SERVICE_ID ? modules : services)
                        .put(entry.logPosition, entry);
            }
        }
        List<StoredSnapshot> all = new ArrayList<>();
        modules.forEach((position, consensus) -> {
            RecordingLog.Entry service = services.get(position);
            if (service != null) {
                all.add(new StoredSnapshot(consensus, service));
            }
        });
        return List.copyOf(all.subList(Math.max(0, all.size() - KEPT), all.size()));
    }

    long position() {
        return consensus.logPosition;
    }

    /** Returns where the log entry begins that led to it. */
    long actionPosition() {
        return position() - ACTION_BYTES;
    }

    long firstRecordingId() {
        return Math.min(consensus.recordingId, service.recordingId);
    }
}
