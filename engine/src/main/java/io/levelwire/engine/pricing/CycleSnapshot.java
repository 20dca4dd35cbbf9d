package io.levelwire.engine.pricing;

import java.util.List;

/**
 * Keeps the live levels as they were at one instant, so that a large cycle can be read out while ticks go on. It copies
 * the {@link LevelCells} of each intraday state, and allocates nothing. None of them may be disconnected in the meantime.
 */
public final class CycleSnapshot {
    private final List<IntradayState> intradayStates;

    CycleSnapshot(List<IntradayState> intradayStates) {
        this.intradayStates = intradayStates;
    }

    /** Keeps the present, in place of any earlier instant. */
    public void keep() {
        for (int i = 0; i < intradayStates.size(); i++) {
            intradayStates.get(i).levelCells.keep();
        }
    }

    /** Makes every level read as it did then, or as it does now again. No tick may come in between. */
    public void toggle() {
        for (int i = 0; i < intradayStates.size(); i++) {
            intradayStates.get(i).levelCells.swap();
        }
    }
}
