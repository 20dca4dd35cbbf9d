package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import java.util.Arrays;
import java.util.function.Supplier;

/** Times a calculator in this JVM, for workloads that take too long to set up in each of JMH's forks. */
final class LapTimer {
    private LapTimer() {}

    /** Returns the median time of a task, over the later half of its runs. Each run is prepared off the clock. */
    static double medianNs(int runs, Supplier<Runnable> prepare) {
        long[] timesNs = new long[2 * runs];
        for (int run = 0; run < timesNs.length; run++) {
            Runnable task = prepare.get();
            long startNs = System.nanoTime();
            task.run();
            timesNs[run] = System.nanoTime() - startNs;
        }
        Arrays.sort(timesNs, runs, timesNs.length);
        return (double) timesNs[runs + runs / 2];
    }

    /** Checks a calculator against the floor, and returns its time per tick. */
    static double nsPerTick(TickCalculator calculator, Workload workload, int laps) {
        new LevelAgreement(workload).check(calculator);
        return medianNs(laps, () -> () -> calculator.apply(0, Workload.LAP_TICKS)) / Workload.LAP_TICKS;
    }
}
