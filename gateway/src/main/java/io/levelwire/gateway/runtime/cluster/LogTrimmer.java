package io.levelwire.gateway.runtime.cluster;

import io.levelwire.engine.version.EngineVersion;
import java.util.concurrent.TimeUnit;

/** Deletes a node's old cluster snapshots, and the part of its log that nothing needs. Not thread-safe. */
final class LogTrimmer {
    /** How long a node that has been sent a snapshot gets to start reading the log from there. */
    private static final long HOLD_NS = TimeUnit.MINUTES.toNanos(1);

    private final long keptBytes;
    private long heldPosition = Long.MAX_VALUE;
    private long heldSinceNs;

    LogTrimmer(long keptBytes) {
        this.keptBytes = keptBytes;
    }

    /** Keeps the log from a position for a while. */
    void hold(long position, long nowNs) {
        heldPosition = Math.min(heldPosition(nowNs), position);
        heldSinceNs = nowNs;
    }

    /** Trims, and tells whether that is all until the next snapshot. */
    boolean trim(NodeArchive archive, EngineVersion version, long nowNs) {
        if (archive.snapshots().isEmpty()) {
            return true;
        }
        StoredSnapshot oldest = archive.snapshots().get(0);
        archive.deleteRecordingsBefore(oldest.firstRecordingId());
        archive.log()
                .ifPresent(log ->
                        archive.deleteBefore(log, keepFrom(version, oldest.actionPosition(), archive.end(log), nowNs)));
        return heldPosition(nowNs) == Long.MAX_VALUE;
    }

    /** Returns where the log that stays begins. A node on the first release can only catch up from the log, so it keeps all. */
    long keepFrom(EngineVersion version, long oldestSnapshot, long end, long nowNs) {
        return version.equals(EngineVersion.FIRST)
                ? 0
                : Math.min(Math.min(oldestSnapshot, end - keptBytes), heldPosition(nowNs));
    }

    private long heldPosition(long nowNs) {
        return nowNs - heldSinceNs < HOLD_NS ? heldPosition : Long.MAX_VALUE;
    }
}
