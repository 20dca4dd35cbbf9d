package io.levelwire.benchmarks.pipeline;

/** What stands between the market data stream and the levels stream, with a thread of its own unless it is inline. */
interface PipelineStage extends AutoCloseable {
    /** Returns how many messages it has journaled and dealt with. */
    long handled();

    /** Runs one duty cycle if it is inline, and otherwise does nothing. */
    void invoke();

    /** Pins the calling thread: to the stage's own CPU if it is inline, and otherwise to this one. */
    void pinCaller(int feedCpu);

    /** Tells whether a level carries the time of its tick, as it does unless the stage runs on wall time. */
    default boolean echoesTime() {
        return true;
    }

    /** Throws if it has failed. */
    void check();

    @Override
    void close();
}
