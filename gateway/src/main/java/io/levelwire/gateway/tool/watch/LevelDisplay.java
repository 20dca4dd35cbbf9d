package io.levelwire.gateway.tool.watch;

import io.levelwire.codecs.client.LevelListener;
import io.levelwire.codecs.client.LevelView;

/** Shows levels as they arrive. */
public interface LevelDisplay extends LevelListener {
    /**
     * Called between polls, to draw or flush.
     *
     * @param heard false while the appliance is silent, when nothing may be shown as live
     */
    void update(LevelView view, boolean heard, long nowNs);
}
