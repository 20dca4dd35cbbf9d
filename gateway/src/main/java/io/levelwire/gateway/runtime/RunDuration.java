package io.levelwire.gateway.runtime;

import io.levelwire.gateway.error.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.agrona.concurrent.ShutdownSignalBarrier;
import org.jspecify.annotations.Nullable;

/** How long a command that could run for ever goes on: until SIGINT or SIGTERM, or for a number of seconds. */
public final class RunDuration {
    private final long limitNs;
    private final AtomicBoolean signalled = new AtomicBoolean();
    private boolean begun;
    private long startNs;

    public RunDuration(@Nullable Double seconds) {
        if (seconds != null && !(seconds > 0)) {
            throw new BadInputException("--seconds is not above zero", "give a number such as 10");
        }
        limitNs = seconds == null ? Long.MAX_VALUE : (long) (seconds * 1e9);
    }

    /** Starts the time limit, unless it has started. From then on a signal causes an orderly shutdown. */
    public void begin() {
        if (begun) {
            return;
        }
        begun = true;
        startNs = System.nanoTime();
        ShutdownSignalBarrier barrier = new ShutdownSignalBarrier();
        endAfter("levelwire-signals", barrier::await);
        if (ChildProcess.isChild()) {
            endAfter("levelwire-parent", RunDuration::awaitParentExit);
        }
    }

    public long elapsedNs() {
        return System.nanoTime() - startNs;
    }

    /** Blocks until the time limit or a signal. */
    public void await() {
        while (!isOver()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
    }

    public boolean isHalfOver() {
        return begun && elapsedNs() >= limitNs / 2;
    }

    public boolean isOver() {
        return begun && (signalled.get() || elapsedNs() >= limitNs);
    }

    private void endAfter(String threadName, Runnable wait) {
        Thread waiter = new Thread(
                () -> {
                    wait.run();
                    signalled.set(true);
                },
                threadName);
        waiter.setDaemon(true);
        waiter.start();
    }

    /** Standard input is a pipe from the parent process, and ends however that exits. */
    private static void awaitParentExit() {
        try {
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            // A broken pipe also means that the parent has exited.
        }
    }

    public boolean isSignalled() {
        return signalled.get();
    }
}
