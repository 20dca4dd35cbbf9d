package io.levelwire.benchmarks.tick;

import io.levelwire.gateway.error.EnvironmentException;
import java.util.regex.Pattern;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The results of {@link FxTickBenchmark}: the median time per tick with 10 constituents, and with 10,000. */
public record FxTickCost(double smallNs, double largeNs) {
    /** Times each size in JVMs of its own. */
    public static FxTickCost measure(boolean quick) {
        return new FxTickCost(medianNs(false, quick), medianNs(true, quick));
    }

    private static double medianNs(boolean large, boolean quick) {
        // JMH never deletes its lock file, so it is told to make none.
        System.setProperty("jmh.ignoreLock", "true");
        TimeValue iteration = TimeValue.milliseconds(quick ? 100 : 500);
        Options options = new OptionsBuilder()
                .include(Pattern.quote(FxTickBenchmark.class.getName()))
                .param("large", Boolean.toString(large))
                .forks(quick ? 1 : 2)
                .warmupIterations(quick ? 6 : 3)
                .warmupTime(iteration)
                .measurementIterations(5)
                .measurementTime(iteration)
                .shouldFailOnError(true)
                .build();
        try {
            return new Runner(options, OutputFormatFactory.createFormatInstance(System.err, VerboseMode.SILENT))
                    .runSingle()
                    .getPrimaryResult()
                    .getStatistics()
                    .getPercentile(50);
        } catch (RunnerException e) {
            throw new EnvironmentException("the FX benchmark failed", "run again with --debug to see why", e);
        }
    }
}
