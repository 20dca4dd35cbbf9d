package io.levelwire.benchmarks.tick;

/** Something that keeps a workload's levels current as its trades come. */
interface TickCalculator {
    /** Applies the lap's trades from one position up to, but not including, another. */
    void apply(int fromTick, int toTick);

    /** Returns the present unrounded level of the index with this number. */
    double level(int index);
}
