package io.levelwire.gateway.runtime.retransmission;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The thread of a service that runs beside the core, until it is closed. */
public final class ServiceThread implements AutoCloseable {
    private static final long END_POLL_NS = TimeUnit.MICROSECONDS.toNanos(100);

    private final Thread thread;
    private volatile boolean running = true;

    /**
     * Creates the thread without starting it.
     *
     * @param onStart runs first on the new thread
     * @param service must return soon after {@link #isRunning} turns false
     */
    public ServiceThread(String name, Runnable onStart, Runnable service) {
        thread = new Thread(
                () -> {
                    onStart.run();
                    service.run();
                },
                name);
    }

    public void start() {
        thread.start();
    }

    public boolean isRunning() {
        return running;
    }

    /** Wakes the service and waits for its end, even if the caller is interrupted. */
    @Override
    public void close() {
        running = false;
        LockSupport.unpark(thread);
        while (thread.isAlive()) {
            LockSupport.parkNanos(END_POLL_NS);
        }
    }
}
