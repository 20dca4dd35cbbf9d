package io.levelwire.engine.dissemination;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/**
 * What a close should have been.
 *
 * @param replaces the level that was published, scaled as on the wire
 */
public record RestatedClose(OfficialClose close, long replaces) {
    public void save(StateWriter out) {
        close.save(out);
        out.integer(replaces);
    }

    public static RestatedClose restore(StateReader in) {
        return new RestatedClose(OfficialClose.restore(in), in.integer());
    }
}
