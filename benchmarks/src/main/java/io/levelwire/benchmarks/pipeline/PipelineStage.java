package io.levelwire.benchmarks.pipeline;

/** What stands between the market data stream and the levels stream, with a thread of its own. */
interface PipelineStage extends AutoCloseable {
    /** Returns how many messages it has journaled and dealt with. */
    long handled();

    /** Throws if it has failed. */
    void check();

    @Override
    void close();
}
