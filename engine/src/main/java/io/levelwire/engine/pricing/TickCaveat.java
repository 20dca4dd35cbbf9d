package io.levelwire.engine.pricing;

import java.util.concurrent.TimeUnit;

/**
 * What keeps a tick from making its price simply fresh, packed into a {@code long}. For an ordinary tick that is 0.
 *
 * <pre>
 * caveat  [ seconds since its stamp : 40 bits | flags that its price must have : 16 ]
 * </pre>
 */
public final class TickCaveat {
    private TickCaveat() {}

    public static long of(int flags, long ageNs) {
        return TimeUnit.NANOSECONDS.toSeconds(ageNs) << Short.SIZE | flags;
    }

    static int flags(long caveat) {
        return Short.toUnsignedInt((short) caveat);
    }

    static long ageNs(long caveat) {
        return TimeUnit.SECONDS.toNanos(caveat >>> Short.SIZE);
    }
}
