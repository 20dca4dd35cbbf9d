package io.levelwire.benchmarks.tick;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Time per FX tick, which works on a currency's subtotal and so should not depend on the number of constituents. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(FxLoop.LAP_TICKS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class FxTickBenchmark {
    /** Whether the index has 10,000 constituents, or 10. */
    @Param({"false", "true"})
    boolean large;

    private FxLoop loop;

    /** An engine that ignored the ticks would be timed as fast, so it is checked first. */
    @Setup
    public void open() {
        // What has run before decides how the JIT compiles the tick, by up to 20 ns. So every fork opens both sizes.
        FxLoop few = new FxLoop(10);
        FxLoop many = new FxLoop(10_000);
        loop = large ? many : few;
        loop.check();
    }

    /** From the rate to the current level. */
    @Benchmark
    public double tick() {
        return loop.lap();
    }
}
