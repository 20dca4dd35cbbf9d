package io.levelwire.benchmarks.venue;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;

/** The heap that is in use after a full collection. */
public final class LiveHeap {
    private LiveHeap() {}

    public static long bytes() {
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        // The serial collector leaves some dead objects in place, except every fourth time.
        long least = Long.MAX_VALUE;
        for (int time = 0; time < 4; time++) {
            memory.gc();
            long used = 0;
            for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
                // Unlike the current usage, this leaves out the buffer that a thread takes for its next objects.
                MemoryUsage usage = pool.getCollectionUsage();
                used += pool.getType() == MemoryType.HEAP && usage != null ? usage.getUsed() : 0;
            }
            least = Math.min(least, used);
        }
        return least;
    }
}
