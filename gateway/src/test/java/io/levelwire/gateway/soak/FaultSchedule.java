package io.levelwire.gateway.soak;

import java.io.IOException;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * The faults of one process. Most wait until it has done some work since the last, so that a slow machine does not spend
 * them all on processes that are still starting.
 */
final class FaultSchedule {
    private static final int MAX_DELAY_MS = 1500;

    private final RestartedProcess target;
    private final LongSupplier progress;
    private final Random random;
    private long progressAtFault;
    private boolean awaitsWork = true;
    private Long dueNs;

    /** The progress is a number that grows when the process works. */
    FaultSchedule(RestartedProcess target, LongSupplier progress, Random random) {
        this.target = target;
        this.progress = progress;
        this.random = random;
    }

    /** Tells whether it has injected a fault. */
    boolean poll() throws IOException {
        if (!target.isAlive() || target.isPaused()) {
            return false;
        }
        if (dueNs == null && (!awaitsWork || progress.getAsLong() > progressAtFault)) {
            dueNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(random.nextInt(MAX_DELAY_MS));
        }
        if (dueNs == null || System.nanoTime() - dueNs < 0) {
            return false;
        }
        int kind = random.nextInt(100);
        if (kind < 40) {
            target.start();
        } else {
            // A few outlast Aeron's timeouts, of five and ten seconds.
            target.pause(Duration.ofMillis(kind < 94 ? 20 + random.nextInt(1000) : 5000 + random.nextInt(8000)));
        }
        progressAtFault = progress.getAsLong();
        awaitsWork = random.nextInt(4) > 0;
        dueNs = null;
        return true;
    }
}
