package io.levelwire.gateway.journal;

import java.io.IOException;
import java.util.BitSet;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import net.openhft.affinity.Affinity;
import org.agrona.CloseHelper;
import org.jspecify.annotations.Nullable;

/** The writer's background thread. It preallocates and pretouches space ahead of the appender, measures the disk, and may sync. */
final class PreallocationThread implements AutoCloseable {

    static final long MIN_AHEAD_BYTES = 1 << 20;

    private static final long MAX_AHEAD_BYTES = 32 << 20;
    /** The space ahead lasts this long at the present rate, which outlasts a slow sync. */
    private static final long AHEAD_NS = TimeUnit.MILLISECONDS.toNanos(500);

    private static final long ROUND_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long BUSY_PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final int IDLE_ROUNDS_PER_PRETOUCH = 10;

    private final FreeSpaceMonitor freeSpace;
    private final RecordSyncer syncer;
    private final SyncPolicy sync;
    private final Thread thread = new Thread(this::run, "journal-preallocator");
    /** Files that the appender has moved into, oldest first. */
    private final Queue<ActiveFile> newFiles = new ConcurrentLinkedQueue<>();

    private volatile boolean running = true;
    /** The CPUs of the committing thread, until this thread has left them. */
    private final AtomicReference<@Nullable BitSet> cpusToLeave = new AtomicReference<>();

    private @Nullable ActiveFile file;
    private long aheadBytes = MIN_AHEAD_BYTES;
    private long roundStartNs = System.nanoTime();
    private long roundDueNs = roundStartNs + ROUND_NS;
    private long roundStartBytes;
    private long lastWakeNs = roundStartNs;
    private long lastWakeBytes;

    /** Every record from before this time lies in steps that the appender has left. */
    private long leftNs = roundStartNs;

    private long idleRounds;
    private boolean diskFull;

    PreallocationThread(FreeSpaceMonitor freeSpace, RecordSyncer syncer, SyncPolicy sync) {
        this.sync = sync;
        this.freeSpace = freeSpace;
        this.syncer = syncer;
    }

    void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Takes over a file that has its first record, and closes the one before. */
    void switchTo(ActiveFile next) {
        newFiles.add(next);
        wake();
    }

    /** Keeps this thread off the CPUs that the caller may run on, if it has others. */
    void avoidCallersCpus() {
        cpusToLeave.set(Affinity.getAffinity());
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
        pollNewFiles();
        CloseHelper.quietClose(file);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (running) {
                doWork();
            }
        } catch (RuntimeException e) {
            // Commits must not go on unsynced and unwatched.
            syncer.fail(e);
        }
    }

    private void leave(BitSet cpus) {
        try {
            BitSet others = (BitSet) Affinity.getAffinity().clone();
            others.andNot(cpus);
            if (!others.isEmpty()) {
                Affinity.setAffinity(others);
            }
        } catch (IllegalStateException e) {
            // The kernel refused, which costs only latency.
        }
    }

    private void doWork() {
        BitSet cpus = cpusToLeave.getAndSet(null);
        if (cpus != null) {
            leave(cpus);
        }
        pollNewFiles();
        long nowNs = System.nanoTime();
        if (file != null) {
            leftNs = (file.writePosition() & -ActiveFile.STEP_BYTES) >= lastWakeBytes ? lastWakeNs : leftNs;
            allocateAhead(file, nowNs);
        }
        if (nowNs - roundDueNs >= 0) {
            freeSpace.measure();
            roundDueNs = (file == null ? nowNs : endRound(file, nowNs)) + ROUND_NS;
            roundStartNs = nowNs;
        }
        lastWakeNs = System.nanoTime();
        lastWakeBytes = file == null ? 0 : file.writePosition();
        long restNs = roundDueNs - lastWakeNs;
        boolean busy = file != null && (idleRounds == 0 || file.writePosition() != roundStartBytes);
        // A step at a time: whatever shares this thread's CPU, in the machine or in its host, waits for a whole burst.
        long pauseNs = Math.min(BUSY_PAUSE_NS, AHEAD_NS * ActiveFile.STEP_BYTES / aheadBytes);
        LockSupport.parkNanos(busy ? Math.min(restNs, pauseNs) : restNs);
    }

    private void pollNewFiles() {
        for (ActiveFile next = newFiles.poll(); next != null; next = newFiles.poll()) {
            CloseHelper.quietClose(file);
            file = next;
            roundStartBytes = next.writePosition();
            lastWakeBytes = roundStartBytes;
            leftNs = System.nanoTime() - ROUND_NS;
        }
    }

    private void allocateAhead(ActiveFile active, long nowNs) {
        long written = active.writePosition();
        long wantedBytes = (written - roundStartBytes) * AHEAD_NS / Math.max(nowNs - roundStartNs, BUSY_PAUSE_NS);
        aheadBytes = Math.min(MAX_AHEAD_BYTES, Math.max(aheadBytes, wantedBytes));
        try {
            if (!diskFull) {
                long limit = active.allocatedLimit();
                boolean runningShort = limit - written < aheadBytes / 2;
                long keepingUp = limit + written - lastWakeBytes + ActiveFile.STEP_BYTES;
                active.allocateTo(runningShort ? written + aheadBytes : Math.min(written + aheadBytes, keepingUp));
            }
        } catch (IOException e) {
            // The committing thread reports this if it comes to need the space.
            diskFull = true;
        }
    }

    /** Returns the time before which every record is now synced, if the policy is to sync here. */
    private long endRound(ActiveFile active, long nowNs) {
        long written = active.writePosition();
        idleRounds = written == roundStartBytes ? idleRounds + 1 : 0;
        roundStartBytes = written;
        long left = active.unmapWritten();
        // The pages that a busy appender is in are left to the next round, which comes that much sooner.
        boolean busy = nowNs - leftNs < ROUND_NS / 2;
        if (sync == SyncPolicy.INTERVAL) {
            syncer.sync(active, busy ? left : written);
        }
        if (sync != SyncPolicy.NEVER) {
            active.releaseCachedPages();
        }
        try {
            if (idleRounds % IDLE_ROUNDS_PER_PRETOUCH <= 1) {
                // Enough to last until the next round.
                active.pretouchAhead(Math.max(MIN_AHEAD_BYTES, aheadBytes / 3));
            }
            diskFull = false;
        } catch (IOException e) {
            diskFull = true;
        }
        aheadBytes = Math.max(MIN_AHEAD_BYTES, aheadBytes - aheadBytes / 8);
        return busy ? leftNs : nowNs;
    }
}
