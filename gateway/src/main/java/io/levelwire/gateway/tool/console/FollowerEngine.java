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
 * A second engine that follows the journal, so that nothing need be asked of the real one. It runs only while somebody is
 * looking, and it checks every output as it goes.
 */
final class FollowerEngine implements AutoCloseable {
    private static final long UNWATCHED_NS = TimeUnit.MINUTES.toNanos(5);
    private static final long REST_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int INPUTS_PER_TURN = 20_000;

    private final Path journal;
    private final long untilNs;

    /** Held to use the engine. Fair, so that a long replay lets requests in. */
    private final ReentrantLock turn = new ReentrantLock(true);

    private final AtomicBoolean running = new AtomicBoolean();
    private volatile long askedNs;
    private volatile boolean closed;
    private volatile @Nullable String failure;
    private volatile boolean hasArrived;
    private @Nullable Engine engine;

    FollowerEngine(Path journal, long untilNs) {
        this.journal = journal;
        this.untilNs = untilNs;
    }

    /** Asks something of the engine while it is at rest. There is no answer while it is being restored. */
    <T> Optional<T> look(Function<Engine, T> question) {
        askedNs = System.nanoTime();
        if (failure == null && running.compareAndSet(false, true)) {
            Thread thread = new Thread(this::run, "levelwire-shadow");
            thread.setDaemon(true);
            thread.start();
        }
        turn.lock();
        try {
            return Optional.ofNullable(engine).map(question);
        } finally {
            turn.unlock();
        }
    }

    /** Tells whether it has reached its time, or the journal's end, at least once. */
    boolean hasArrived() {
        return hasArrived;
    }

    /** Returns why it has stopped for good, if it has. */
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
            turn.lock();
            try {
                engine = replay.engine();
                if (untilNs != Long.MAX_VALUE) {
                    engine.inspector().afterPublished(untilNs, this::stay);
                }
                while (isWatched()) {
                    rest(advance(replay) ? 0 : REST_NS);
                }
            } finally {
                engine = null;
                hasArrived = false;
                turn.unlock();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            failure = String.valueOf(e.getMessage());
        } finally {
            running.set(false);
        }
    }

    /** Tells whether there is more. */
    private boolean advance(Replay replay) {
        replay.lookAgain();
        for (int i = 0; i < INPUTS_PER_TURN && isWatched(); i++) {
            if (!replay.next()) {
                hasArrived = true;
                return false;
            }
            replay.apply();
        }
        return true;
    }

    /** Holds the engine at its time, which may be in the middle of an input. */
    private void stay() {
        hasArrived = true;
        while (!closed) {
            rest(REST_NS);
        }
    }

    private void rest(long ns) {
        turn.unlock();
        LockSupport.parkNanos(ns);
        turn.lock();
    }

    private boolean isWatched() {
        return !closed && System.nanoTime() - askedNs < UNWATCHED_NS;
    }
}
