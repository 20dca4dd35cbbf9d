package io.levelwire.gateway.aeron;

import java.util.concurrent.TimeUnit;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.BusySpinIdleStrategy;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.SleepingMillisIdleStrategy;

/** The idle strategies of a profile, which trade latency against CPU use. */
public enum IdleMode {
    /** Spins, yields, then sleeps for up to a millisecond. */
    BACKOFF,

    /** Parks at once, briefly at first. Where threads outnumber cores, one that spins or yields starves those that it waits for. */
    NAP,

    /** Never gives up its core. Needs a core of its own. */
    SPIN,

    /** Sleeps at once, for where CPU time is rationed. */
    SLEEP;

    public IdleStrategy strategy() {
        return switch (this) {
            case BACKOFF ->
                new BackoffIdleStrategy(200, 20, TimeUnit.MICROSECONDS.toNanos(10), TimeUnit.MILLISECONDS.toNanos(1));
            case NAP ->
                new BackoffIdleStrategy(0, 0, TimeUnit.MICROSECONDS.toNanos(100), TimeUnit.MILLISECONDS.toNanos(1));
            case SPIN -> new BusySpinIdleStrategy();
            case SLEEP -> new SleepingMillisIdleStrategy(1);
        };
    }
}
