package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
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
import org.openjdk.jmh.annotations.TearDown;

/** Time per tick on the wide workload. The levels stay in the state's arrays, so no work can be optimised away. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Workload.LAP_TICKS)
public class TickBenchmark {
    /** An engine at the open. */
    @State(Scope.Thread)
    @SuppressWarnings("NullAway.Init")
    public static class EngineState {
        /** The name of an {@link EngineLoop.Mode}. */
        @Param("TICK_BY_TICK")
        String mode;

        EngineLoop loop;

        // Made ahead, because JMH counts what a tear-down allocates.
        private final LevelAgreement agreement = new LevelAgreement(Workload.wide());

        @Setup
        public void open() {
            loop = new EngineLoop(Workload.wide(), EngineLoop.Mode.valueOf(mode));
        }

        /** An engine that had stopped hearing ticks, as it does when its day ends, would have been timed as fast. */
        @TearDown
        public void checkStillCalculating() {
            agreement.check(loop);
        }
    }

    /** The bare loop at the open. */
    @State(Scope.Thread)
    public static class FloorState {
        final FloorLoop loop = new FloorLoop(Workload.wide());
    }

    /** From SBE bytes to current levels. */
    @Benchmark
    public void engine(EngineState state) {
        state.loop.apply(0, Workload.LAP_TICKS);
    }

    /** The same ticks through the bare loop. */
    @Benchmark
    public void floor(FloorState state) {
        state.loop.apply(0, Workload.LAP_TICKS);
    }
}
