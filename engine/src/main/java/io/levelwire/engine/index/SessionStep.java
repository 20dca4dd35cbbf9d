package io.levelwire.engine.index;

import io.levelwire.engine.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** A part of a close or of a day's start. It goes an index at a time, and can be saved between any two. */
interface SessionStep {
    /** What {@link #advance} returns when the step is complete. */
    int DONE = -1;

    /** Tells the steps apart in a snapshot. */
    enum Kind {
        TRADING_STOP,
        CUT_OFF,
        CLOSING_PRICES,
        CLOSE_PASS,
        DAY_START,
        AWAITED_PRICES_ALARM
    }

    Kind kind();

    /** Returns the session whose day it moves on, or null if it concerns them all. */
    default @Nullable TradingSession session() {
        return null;
    }

    /** Deals with the next index. Returns the work that this took, counted in constituents, or {@link #DONE}. */
    int advance();

    /** Saves all but its kind and its session. */
    void save(StateWriter out);
}
