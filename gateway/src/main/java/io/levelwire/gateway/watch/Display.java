package io.levelwire.gateway.watch;

import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;

/** Shows levels as they arrive. */
public interface Display extends LevelListener {
    /** Called between polls, to draw or flush. */
    void update(LevelView view, long nowNs);
}
