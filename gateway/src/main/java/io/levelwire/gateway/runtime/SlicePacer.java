package io.levelwire.gateway.runtime;

import java.util.concurrent.TimeUnit;

/**
 * Puts off the slices of a close while the backlog of outputs is congested, so that the close does not overflow it.
 * Their outputs would only wait there, so no subscriber gets them any later. Ticks go on meanwhile.
 */
public final class SlicePacer {
    /** The most that subscribers can add to one close or day start. */
    static final long MAX_DELAY_NS = TimeUnit.SECONDS.toNanos(10);

    private long delayedNs;
    private long lastNs;
    private boolean delaying;

    /** Tells whether a slice may run now. Call it in every duty cycle. */
    public boolean admits(boolean owed, boolean congested, long nowNs) {
        delayedNs = !owed ? 0 : delayedNs + (delaying ? nowNs - lastNs : 0);
        lastNs = nowNs;
        delaying = owed && congested && delayedNs < MAX_DELAY_NS;
        return owed && !delaying;
    }
}
