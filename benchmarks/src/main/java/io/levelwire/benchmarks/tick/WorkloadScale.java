package io.levelwire.benchmarks.tick;

import io.levelwire.benchmarks.workload.Workload;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.stream.IntStream;

/**
 * What a workload costs for its size.
 *
 * @param floorNsPerTick that of the bare loop, which updates every index that a tick touches
 * @param heapMib what its engine keeps alive
 */
public record WorkloadScale(
        double nsPerTick, double floorNsPerTick, double indicesPerTick, double heapMib, double loadSeconds) {
    private static final int LAPS = 27;

    /** Opens an engine on the workload, and times it. */
    public static WorkloadScale measure(Workload workload) {
        long before = liveBytes();
        long startNs = System.nanoTime();
        EngineLoop engine = new EngineLoop(workload);
        double loadSeconds = (System.nanoTime() - startNs) / 1e9;
        double heapMib = (liveBytes() - before) / 0x1p20;
        return new WorkloadScale(
                LapTimer.nsPerTick(engine, workload, LAPS),
                LapTimer.nsPerTick(new FloorLoop(workload), workload, LAPS / 3),
                workload.indicesPerTick(),
                heapMib,
                loadSeconds);
    }

    public double nsPerIndexTouched() {
        return nsPerTick / indicesPerTick;
    }

    private static long liveBytes() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        // The serial collector leaves some dead objects in place, except every fourth time.
        IntStream.range(0, 4).forEach(time -> memory.gc());
        return memory.getHeapMemoryUsage().getUsed();
    }
}
