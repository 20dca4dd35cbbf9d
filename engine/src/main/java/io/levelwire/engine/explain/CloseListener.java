package io.levelwire.engine.explain;

/** Sees an index at its closes, which one input can run through by the dozen. It must change nothing. */
public interface CloseListener {
    /** Sees an official close. */
    void onClose(LevelBreakdown close);

    /** Sees what the night's work has made of it. */
    void afterClose(LevelBreakdown overnight);
}
