package io.levelwire.engine.machine;

import io.levelwire.engine.control.OperatorCommand;
import io.levelwire.engine.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** A committed load or correction that is checked, and then applied, a slice at a time. */
sealed interface SlicedCommand permits SlicedLoad, SlicedCorrection {
    OperatorCommand command();

    /** Returns the time from which a check no longer holds. */
    long limitNs();

    /** Does the next slice, and returns the outcome if that was the last. A {@link SlicedRebuild} may have begun by then. */
    @Nullable
    CommandAnswer advance();

    /** Saves all but its command. */
    void save(StateWriter out);
}
