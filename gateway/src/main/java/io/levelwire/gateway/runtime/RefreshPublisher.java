package io.levelwire.gateway.runtime;

import io.aeron.ExclusivePublication;
import io.levelwire.engine.dissemination.IndexDirectory;
import io.levelwire.engine.output.OutputSink;
import java.util.concurrent.TimeUnit;

/** Sends heartbeats, and repeats the directory a message at a time for late joiners and subscribers with a gap. */
public final class RefreshPublisher {
    private static final long HEARTBEAT_INTERVAL_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long REFRESH_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(250);

    private final IndexDirectory directory;
    private final OutputSink levels;
    private final ExclusivePublication refresh;
    private final OutputSink offer;
    private long heartbeatDueNs;
    private long refreshDueNs;
    private int cursor;
    private boolean sent;

    public RefreshPublisher(IndexDirectory directory, OutputSink levels, ExclusivePublication refresh) {
        this.directory = directory;
        this.levels = levels;
        this.refresh = refresh;
        offer = (buffer, offset, length) -> sent = refresh.offer(buffer, offset, length) > 0;
    }

    /** Sends what is due, and returns a count of work done. */
    public int poll(long nowNs) {
        if (nowNs >= heartbeatDueNs) {
            heartbeatDueNs = nowNs + HEARTBEAT_INTERVAL_NS;
            directory.heartbeat(levels, false);
        }
        if (nowNs < refreshDueNs || refresh.availableWindow() <= 0 || !refresh.isConnected()) {
            return 0;
        }
        int next = directory.repeat(cursor, offer);
        if (sent) {
            cursor = next;
            refreshDueNs = next == 0 ? nowNs + REFRESH_INTERVAL_NS : nowNs;
        }
        return sent ? 1 : 0;
    }
}
