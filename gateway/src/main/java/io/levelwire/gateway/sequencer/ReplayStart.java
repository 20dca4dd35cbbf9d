package io.levelwire.gateway.sequencer;

import io.levelwire.engine.machine.Engine;
import java.util.function.Predicate;

/**
 * What a replay must not have passed when it begins.
 *
 * @param timeNs the latest engine time of a snapshot that will do
 * @param inputs the most inputs that it may have seen
 * @param accepts a further test of its engine
 */
public record ReplayStart(long timeNs, long inputs, Predicate<Engine> accepts) {
    /** Any snapshot will do. */
    public static final ReplayStart ANY = byTime(Long.MAX_VALUE);

    public static ReplayStart byTime(long timeNs) {
        return new ReplayStart(timeNs, Long.MAX_VALUE, engine -> true);
    }
}
