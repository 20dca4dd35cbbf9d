package io.levelwire.gateway.tool.console;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.sequencer.Replay;
import io.levelwire.gateway.sequencer.ReplayStart;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A second engine that follows the journal, so that the console never queries the live one. It stops after five minutes
 * without a request, and compares every output with the journal.
 */
final class FollowerEngine implements AutoCloseable {
    private static final long IDLE_TIMEOUT_NS = TimeUnit.MINUTES.toNanos(5);
    private static final long POLL_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int INPUTS_PER_BATCH = 20_000;

    private final Path journal;
    private final long untilNs;

    /** Held to use the engine. Fair, so that a long replay lets requests in. */
    private final ReentrantLock lock = new ReentrantLock(true);

    private final AtomicBoolean running = new AtomicBoolean();
    private volatile long lastQueryNs;
    private volatile boolean closed;
    private volatile @Nullable String failure;
    private volatile boolean hasCaughtUp;
    private @Nullable Engine engine;

    FollowerEngine(Path journal, long untilNs) {
        this.journal = journal;
        this.untilNs = untilNs;
    }

    /** Applies a function to the engine while it is paused. Returns nothing while the engine is being restored. */
    <T> Optional<T> query(Function<Engine, T> question) {
        lastQueryNs = System.nanoTime();
        if (failure == null && running.compareAndSet(false, true)) {
            Thread thread = new Thread(this::run, "levelwire-follower");
            thread.setDaemon(true);
            thread.start();
        }
        lock.lock();
        try {
            return Optional.ofNullable(engine).map(question);
        } finally {
            lock.unlock();
        }
    }

    /** Tells whether it has reached its time, or the journal's end, at least once. */
    boolean hasCaughtUp() {
        return hasCaughtUp;
    }

    @Nullable
    String failure() {
        return failure;
    }

    @Override
    public void close() {
        closed = true;
    }

    private void run() {
        try (Replay replay = Replay.open(journal, ReplayStart.byTime(untilNs), line -> {})) {
            lock.lock();
            try {
                engine = replay.engine();
                if (untilNs != Long.MAX_VALUE) {
                    engine.inspector().afterPublished(untilNs, this::holdAtEndTime);
                }
                while (isInUse()) {
                    parkUnlocked(advance(replay) ? 0 : POLL_INTERVAL_NS);
                }
            } finally {
                engine = null;
                hasCaughtUp = false;
                lock.unlock();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            failure = String.valueOf(e.getMessage());
        } finally {
            running.set(false);
        }
    }

    /** Applies a batch of inputs, and tells whether more remain. */
    private boolean advance(Replay replay) {
        replay.poll();
        for (int i = 0; i < INPUTS_PER_BATCH && isInUse(); i++) {
            if (!replay.next()) {
                hasCaughtUp = true;
                return false;
            }
            replay.apply();
        }
        return true;
    }

    /** Holds the engine at its time, which may be in the middle of an input. */
    private void holdAtEndTime() {
        hasCaughtUp = true;
        while (!closed) {
            parkUnlocked(POLL_INTERVAL_NS);
        }
    }

    private void parkUnlocked(long ns) {
        lock.unlock();
        LockSupport.parkNanos(ns);
        lock.lock();
    }

    private boolean isInUse() {
        return !closed && System.nanoTime() - lastQueryNs < IDLE_TIMEOUT_NS;
    }
}
