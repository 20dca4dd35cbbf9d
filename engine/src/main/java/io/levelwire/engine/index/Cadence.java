package io.levelwire.engine.index;

import static io.levelwire.engine.input.Refused.require;

import java.util.concurrent.TimeUnit;

/**
 * When an index publishes between its open and its close.
 *
 * @param intervalNs the time between calculation points, or 0 for none
 * @param onChange whether it also publishes every change of its rounded level
 * @param maxAgeNs the age at which a price makes the level stale
 */
public record Cadence(long intervalNs, boolean onChange, long maxAgeNs) {
    private static final long MILLISECOND_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long DAY_NS = TimeUnit.DAYS.toNanos(1);

    public Cadence {
        require(
                (intervalNs == 0 && onChange) || (intervalNs >= MILLISECOND_NS && intervalNs <= DAY_NS),
                "interval must be from 1ms to 24h");
        require(maxAgeNs >= MILLISECOND_NS && maxAgeNs <= DAY_NS, "max_age must be from 1ms to 24h");
    }
}
