package io.levelwire.benchmarks.tick;

import io.levelwire.gateway.error.EnvironmentException;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * The results of {@link TickBenchmark}, per tick.
 *
 * @param engineNs the median of the iterations, which a busy neighbour disturbs less than their mean
 * @param batchNs likewise, in batches
 * @param publishingNs likewise, with every index publishing every tick
 * @param floorNs likewise, for the bare loop
 * @param allocatedBytes the largest of the three means, each over the engine's whole JVM, so JMH's own few kilobytes an iteration are in it
 */
public record TickCost(double engineNs, double batchNs, double publishingNs, double floorNs, double allocatedBytes) {
    /** Times each in JVMs of its own that have this one's flags. Each engine is then checked against the floor. */
    public static TickCost measure(boolean quick) {

        RunResult engine = run("engine", EngineLoop.Mode.TICK_BY_TICK, quick);
        RunResult floor = run("floor", EngineLoop.Mode.TICK_BY_TICK, quick);
        RunResult batch = run("engine", EngineLoop.Mode.IN_BATCHES, quick);
        RunResult publishing = run("engine", EngineLoop.Mode.PUBLISHING, quick);
        double allocatedBytes = Math.max(allocated(engine), Math.max(allocated(batch), allocated(publishing)));
        return new TickCost(median(engine), median(batch), median(publishing), median(floor), allocatedBytes);
    }

    /** Returns the median time per tick of {@link FxTickBenchmark}, with 10,000 constituents or with 10. */
    public static double fxTickNs(boolean large, boolean quick) {
        return median(run(
                "FX",
                quick ? 100 : 500,
                new OptionsBuilder()
                        .include(Pattern.quote(FxTickBenchmark.class.getName()))
                        .param("large", Boolean.toString(large))
                        .forks(quick ? 1 : 2)
                        .warmupIterations(quick ? 6 : 3)
                        .measurementIterations(5)));
    }

    private static RunResult run(String method, EngineLoop.Mode mode, boolean quick) {
        return run(
                method,
                quick ? 100 : 1000,
                new OptionsBuilder()
                        .include(Pattern.quote(TickBenchmark.class.getName() + "." + method) + "$")
                        .param("mode", mode.name())
                        .forks(quick ? 1 : 3)
                        .warmupIterations(quick ? 7 : 4)
                        .measurementIterations(quick ? 7 : 5)
                        .addProfiler(GCProfiler.class));
    }

    private static RunResult run(String name, int iterationMs, ChainedOptionsBuilder builder) {
        // JMH never deletes its lock file, so it is told to make none.
        System.setProperty("jmh.ignoreLock", "true");
        TimeValue iteration = TimeValue.milliseconds(iterationMs);
        Options options = builder.warmupTime(iteration)
                .measurementTime(iteration)
                .shouldFailOnError(true)
                .build();
        try {
            return new Runner(options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT))
                    .runSingle();
        } catch (RunnerException e) {
            throw new EnvironmentException("the " + name + " benchmark failed", "run again with --debug to see why", e);
        }
    }

    private static double median(RunResult result) {
        return result.getPrimaryResult().getStatistics().getPercentile(50);
    }

    private static double allocated(RunResult result) {
        Result<?> allocated = result.getSecondaryResults().get("gc.alloc.rate.norm");
        if (allocated == null) {
            throw new EnvironmentException("this JVM does not count allocated bytes", "use a HotSpot JVM");
        }
        return allocated.getScore();
    }
}
