package io.levelwire.gateway.cli;

import io.levelwire.gateway.fault.BadInputException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.concurrent.ShutdownSignalBarrier;
import org.jspecify.annotations.Nullable;

/** How long a command that could run for ever goes on: until SIGINT or SIGTERM, or for a number of seconds. */
final class Lifetime {
    private final long limitNs;
    private final AtomicBoolean signalled = new AtomicBoolean();
    private long startNs = System.nanoTime();

    /** Starts to listen for signals, which from now on end the command in order. */
    Lifetime(@Nullable Double seconds) {
        if (seconds != null && !(seconds > 0)) {
            throw new BadInputException("--seconds is not above zero", "give a number such as 10");
        }
        limitNs = seconds == null ? Long.MAX_VALUE : (long) (seconds * 1e9);
        ShutdownSignalBarrier barrier = new ShutdownSignalBarrier();
        Thread waiter = new Thread(
                () -> {
                    barrier.await();
                    signalled.set(true);
                },
                "levelwire-signals");
        waiter.setDaemon(true);
        waiter.start();
    }

    /** Counts the seconds from now. */
    void begin() {
        startNs = System.nanoTime();
    }

    long elapsedNs() {
        return System.nanoTime() - startNs;
    }

    boolean isOver() {
        return signalled.get() || elapsedNs() >= limitNs;
    }
}
