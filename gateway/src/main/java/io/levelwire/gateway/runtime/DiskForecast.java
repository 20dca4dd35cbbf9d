package io.levelwire.gateway.runtime;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;

/** When a disk will be down to its reserve, at the rate at which it has lost free space in the last five minutes. */
final class DiskForecast {
    private static final long SAMPLE_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long WINDOW_NS = TimeUnit.MINUTES.toNanos(5);

    /** A shorter history counts as this long, so that one new file does not pass for a rate. */
    private static final long MIN_WINDOW_NS = TimeUnit.MINUTES.toNanos(1);

    private record Sample(long timeNs, long freeBytes) {}

    private final long reserveBytes;
    private final Deque<Sample> samples = new ArrayDeque<>();

    DiskForecast(long reserveBytes) {
        this.reserveBytes = reserveBytes;
    }

    /** Takes a measurement, and returns the seconds that are left if the disk is filling. */
    OptionalLong secondsLeft(long nowNs, long freeBytes) {
        // What was measured before space was freed would hide the present rate.
        while (!samples.isEmpty()
                && (nowNs - samples.getFirst().timeNs() > WINDOW_NS
                        || samples.getFirst().freeBytes() < freeBytes)) {
            samples.removeFirst();
        }
        if (samples.isEmpty() || nowNs - samples.getLast().timeNs() >= SAMPLE_NS) {
            samples.addLast(new Sample(nowNs, freeBytes));
        }
        long lostBytes = samples.getFirst().freeBytes() - freeBytes;
        double seconds = Math.max(MIN_WINDOW_NS, nowNs - samples.getFirst().timeNs()) / 1e9;
        return lostBytes == 0
                ? OptionalLong.empty()
                : OptionalLong.of(Math.round(Math.max(0, freeBytes - reserveBytes) * seconds / lostBytes));
    }
}
