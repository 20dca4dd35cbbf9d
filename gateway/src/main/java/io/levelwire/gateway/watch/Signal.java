package io.levelwire.gateway.watch;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.sbe.Trigger;
import java.util.concurrent.TimeUnit;

/** Whether the appliance is still heard. Its heartbeat comes each second. */
public final class Signal implements LevelListener {
    private static final long SILENCE_NS = TimeUnit.SECONDS.toNanos(3);

    private long heardNs = System.nanoTime();
    private boolean stopped;

    @Override
    public void onLevel(IndexLevel index, Trigger trigger) {}

    @Override
    public void onHeartbeat(boolean stopping) {
        heardNs = System.nanoTime();
        stopped = stopping;
    }

    /** Tells whether the appliance has said that it is stopping. */
    public boolean hasStopped() {
        return stopped;
    }

    /** Tells whether the latest levels can be taken as current. */
    public boolean isHeard() {
        return !stopped && System.nanoTime() - heardNs < SILENCE_NS;
    }
}
