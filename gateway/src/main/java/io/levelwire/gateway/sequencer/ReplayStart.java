package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import java.util.function.Predicate;

/**
 * Limits on the snapshot that a replay may start from.
 *
 * @param timeNs the latest engine time that the snapshot may have
 * @param inputs the most inputs that it may have seen
 * @param accepts a further test of its engine
 */
public record ReplayStart(long timeNs, long inputs, Predicate<Engine> accepts) {
    /** Accepts any snapshot. */
    public static final ReplayStart ANY = byTime(Long.MAX_VALUE);

    public static ReplayStart byTime(long timeNs) {
        return new ReplayStart(timeNs, Long.MAX_VALUE, engine -> true);
    }
}
