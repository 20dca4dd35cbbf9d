package io.levelwire.engine.explain;

/** Observes an index at each close; one input can cause many. It must change nothing. */
public interface CloseListener {
    /** Receives an official close. */
    void onClose(LevelBreakdown close);

    /** Receives the basket and divisor after the overnight maintenance. */
    void afterClose(LevelBreakdown overnight);
}
