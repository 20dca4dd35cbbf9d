package io.levelwire.engine.futures;

import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.pricing.LiveLevel;

/** A live level whose weights rest on a stale input, whatever the day's ticks. */
record StaleLevel(LiveLevel level) implements LiveLevel {
    @Override
    public double value() {
        return level.value();
    }

    @Override
    public int flags() {
        return level.flags() | Flags.STALE;
    }

    @Override
    public int tradedShare() {
        return level.tradedShare();
    }
}
