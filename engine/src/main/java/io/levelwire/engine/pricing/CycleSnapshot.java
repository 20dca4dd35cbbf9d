package io.levelwire.engine.pricing;

import java.util.List;

/**
 * Keeps the live levels as they were at one instant, so that a large cycle can be read out while ticks go on.
 *
 * <p>The sums are copied, which is one flat array to an intraday state. Flags and rates change far less often, so their
 * owners keep the old value when they first change after the instant. Nothing allocates. No intraday state may be built
 * or closed in the meantime.
 */
public final class CycleSnapshot {
    private final TickRouter tickRouter;
    private final List<IntradayState> intradayStates;

    /** Counts the instants. */
    int instant;

    boolean isOn;
    boolean gapOpen;

    CycleSnapshot(TickRouter tickRouter, List<IntradayState> intradayStates) {
        this.tickRouter = tickRouter;
        this.intradayStates = intradayStates;
    }

    /** Keeps the present, in place of any earlier instant. */
    public void keep() {
        instant++;
        gapOpen = tickRouter.isGapOpen();
        for (int i = 0; i < intradayStates.size(); i++) {
            intradayStates.get(i).subtotals.keep();
        }
    }

    /** Makes every level read as it did then, or as it does now again. No tick may come in between. */
    public void toggle() {
        isOn = !isOn;
        for (int i = 0; i < intradayStates.size(); i++) {
            intradayStates.get(i).subtotals.swap();
        }
    }

    /** Tells whether a value that was kept at an instant is the one to read. */
    boolean isAt(int keptAt) {
        return isOn && keptAt == instant;
    }
}
