package io.levelwire.engine.index;

import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;

/**
 * What a close should have been.
 *
 * @param replaces the level that was published, scaled as on the wire
 */
public record RestatedClose(Settlement close, long replaces) {
    public void save(StateOut out) {
        close.save(out);
        out.integer(replaces);
    }

    public static RestatedClose restore(StateIn in) {
        return new RestatedClose(Settlement.restore(in), in.integer());
    }
}
