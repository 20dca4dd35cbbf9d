package io.levelwire.gateway.journal;

import java.io.IOException;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The writer's background thread. It prepares space ahead of the appender, measures the disk, and may sync. */
final class PreallocationThread implements AutoCloseable {
    static final String THREAD_NAME = "journal-housekeeper";
    static final long MIN_AHEAD_BYTES = 1 << 20;

    private static final long MAX_AHEAD_BYTES = 32 << 20;
    /** The space ahead lasts this long at the present rate, which outlasts a slow sync. */
    private static final long AHEAD_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long ROUND_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long BUSY_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int IDLE_ROUNDS_PER_RETOUCH = 10;

    private final FreeSpaceMonitor gauge;
    private final RecordSyncer syncer;
    private final SyncPolicy sync;
    private final Thread thread = new Thread(this::run, THREAD_NAME);
    /** Files that the appender has moved into, oldest first. */
    private final Queue<ActiveFile> arrivals = new ConcurrentLinkedQueue<>();

    private volatile boolean running = true;
    private @Nullable ActiveFile file;
    private long aheadBytes = MIN_AHEAD_BYTES;
    private long roundStartNs = System.nanoTime();
    private long roundStartBytes;
    private long idleRounds;
    private boolean diskFull;

    PreallocationThread(FreeSpaceMonitor gauge, RecordSyncer syncer, SyncPolicy sync) {
        this.sync = sync;
        this.gauge = gauge;
        this.syncer = syncer;
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Takes over a file that has its first record, and closes the one before. */
    void follow(ActiveFile next) {
        arrivals.add(next);
        wake();
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    /** Waits for the thread to end, even if interrupted, since it uses mappings that are about to go. */
    @Override
    public void close() {
        running = false;
        wake();
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        takeArrivals();
        CloseHelper.quietClose(file);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            keepHouse();
        } catch (RuntimeException e) {
            // Commits must not go on unsynced and unwatched.
            syncer.fail(e);
        }
    }

    private void keepHouse() {
        while (running) {
            takeArrivals();
            long nowNs = System.nanoTime();
            if (file != null) {
                allocateAhead(file, nowNs);
            }
            if (nowNs - roundStartNs >= ROUND_NS) {
                gauge.measure();
                if (file != null) {
                    endRound(file);
                }
                roundStartNs = nowNs;
            }
            long restNs = roundStartNs + ROUND_NS - System.nanoTime();
            boolean busy = file != null && (idleRounds == 0 || file.written() != roundStartBytes);
            LockSupport.parkNanos(busy ? Math.min(restNs, BUSY_PAUSE_NS) : restNs);
        }
    }

    private void takeArrivals() {
        for (ActiveFile next = arrivals.poll(); next != null; next = arrivals.poll()) {
            CloseHelper.quietClose(file);
            file = next;
            roundStartBytes = next.written();
        }
    }

    private void allocateAhead(ActiveFile active, long nowNs) {
        long written = active.written();
        long wantedBytes = (written - roundStartBytes) * AHEAD_NS / Math.max(nowNs - roundStartNs, BUSY_PAUSE_NS);
        aheadBytes = Math.min(MAX_AHEAD_BYTES, Math.max(aheadBytes, wantedBytes));
        try {
            if (!diskFull) {
                active.allocateTo(written + aheadBytes);
            }
        } catch (IOException e) {
            // The committing thread reports this if it comes to need the space.
            diskFull = true;
        }
    }

    private void endRound(ActiveFile active) {
        long written = active.written();
        idleRounds = written == roundStartBytes ? idleRounds + 1 : 0;
        roundStartBytes = written;
        if (sync == SyncPolicy.INTERVAL) {
            syncer.sync(active);
        }
        active.unmapWritten();
        try {
            if (idleRounds % IDLE_ROUNDS_PER_RETOUCH <= 1) {
                active.retouch(aheadBytes);
            }
            diskFull = false;
        } catch (IOException e) {
            diskFull = true;
        }
        aheadBytes = Math.max(MIN_AHEAD_BYTES, aheadBytes - aheadBytes / 8);
    }
}
