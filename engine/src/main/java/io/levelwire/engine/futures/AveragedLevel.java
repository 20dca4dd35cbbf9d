package io.levelwire.engine.futures;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.pricing.LiveLevel;

/**
 * A TWAP index's level from the end of trading until its official close: that of the window's means.
 *
 * @param complete whether every contract had a trade to average
 * @param traded the level on the last trades
 */
record AveragedLevel(double value, boolean complete, LiveLevel traded) implements LiveLevel {
    /** A mean does not age as the last trade does. */
    @Override
    public int flags() {
        return (traded.flags() & ~Flags.STALE) | (complete ? 0 : Flags.CARRIED);
    }

    @Override
    public int tradedShare() {
        return traded.tradedShare();
    }
}
