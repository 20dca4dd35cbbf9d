package io.levelwire.engine.pricing;

import io.levelwire.codecs.wire.Flags;

/** An index's level as the day's ticks have left it. Reading it allocates nothing. */
public interface LiveLevel {
    /** Returns the unrounded level. */
    double value();

    /** Returns the {@link Flags} of the inputs behind it. */
    int flags();

    /** Returns the share of the opening value whose constituents have a price today, in units of 0.01%. */
    int tradedShare();
}
