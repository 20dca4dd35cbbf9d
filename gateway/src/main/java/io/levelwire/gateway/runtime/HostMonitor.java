package io.levelwire.gateway.runtime;

import io.aeron.Counter;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.DiskSpace;
import io.levelwire.gateway.journal.JournalWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.agrona.concurrent.EpochNanoClock;

/** Monitors the disk, the clock and the media driver for the {@link Supervisor}, and keeps their counters and the alarms'. */
final class HostMonitor {
    private static final long DISK_NOTICE_SECONDS = TimeUnit.HOURS.toSeconds(1);

    /** NTP slews both clocks alike, so they part only at a step or a suspension. */
    private static final long MAX_DRIFT_MS = 100;

    private final DriverConnection connection;
    private final JournalWriter journal;
    private final EpochNanoClock wallClock;
    private final ApplianceLog log;
    private final DiskForecast forecast;
    private final Function<String, Counter> addCounter;
    private final Counter diskFreeBytes;
    private final Counter diskSecondsLeft;
    private final Counter clockDriftMs;
    private final Counter driverErrors;
    private final Map<String, Counter> alarmTimesMs = new HashMap<>();
    private long reportedDriftMs;

    HostMonitor(
            Startup startup,
            Profile profile,
            DriverConnection connection,
            JournalWriter journal,
            EpochNanoClock wallClock) {
        this.connection = connection;
        this.journal = journal;
        this.wallClock = wallClock;
        log = startup.log();
        forecast = new DiskForecast(profile.journal().durability().reserveBytes());
        addCounter = label -> connection.addCounter(label, startup.partition());
        diskFreeBytes = counter(CounterDescriptor.DISK_FREE_BYTES, journal.freeBytes());
        diskSecondsLeft = counter(CounterDescriptor.DISK_SECONDS_LEFT, Long.MAX_VALUE);
        clockDriftMs = counter(CounterDescriptor.CLOCK_DRIFT_MS, 0);
        driverErrors = counter(CounterDescriptor.DRIVER_ERRORS, connection.driverErrorCount());
        // Last, because a reader takes a size to mean that the others are set.
        counter(CounterDescriptor.DISK_SIZE_BYTES, startup.journal().toFile().getTotalSpace());
    }

    /**
     * Runs each check once. Throws when the appliance must stop.
     *
     * @param lasting takes an alarm in every poll for as long as its cause lasts
     */
    void poll(long nowNs, BiConsumer<ApplianceAlarm, String> lasting) {
        checkDisk(nowNs, lasting);
        checkClock();
        long errors = connection.driverErrorCount();
        if (errors > driverErrors.get()) {
            driverErrors.setRelease(errors);
            lasting.accept(
                    ApplianceAlarm.DRIVER_ERROR, errors + " so far, the latest: " + connection.latestDriverError());
        }
        log.alarmTimesMs()
                .forEach((alarm, timeMs) -> alarmTimesMs
                        .computeIfAbsent(CounterDescriptor.ALARM_TIME_PREFIX + alarm, addCounter)
                        .setRelease(timeMs));
    }

    private void checkDisk(long nowNs, BiConsumer<ApplianceAlarm, String> lasting) {
        long freeBytes = journal.freeBytes();
        long secondsLeft = forecast.secondsLeft(nowNs, freeBytes).orElse(Long.MAX_VALUE);
        diskFreeBytes.setRelease(freeBytes);
        diskSecondsLeft.setRelease(secondsLeft);
        DiskSpace space = journal.space();
        if (space != DiskSpace.AMPLE) {
            lasting.accept(ApplianceAlarm.DISK_LOW, "the journal's disk has " + (freeBytes >> 20) + " MiB left");
        } else if (secondsLeft < DISK_NOTICE_SECONDS) {
            lasting.accept(
                    ApplianceAlarm.DISK_FILLING,
                    "the journal's disk has " + (freeBytes >> 20)
                            + " MiB left, and at this rate the appliance stops within " + (secondsLeft / 60 + 1)
                            + " min");
        }
        if (space == DiskSpace.EXHAUSTED) {
            throw new EnvironmentException(
                    "the journal's disk is down to its reserve, so the appliance has stopped cleanly",
                    "free some space, as with `levelwire archive`, and start it again");
        }
    }

    private void checkClock() {
        long systemMs = System.currentTimeMillis();
        long driftMs = TimeUnit.NANOSECONDS.toMillis(wallClock.nanoTime()) - systemMs;
        if (System.currentTimeMillis() - systemMs > 1) {
            // This thread was held up between the readings.
            return;
        }
        clockDriftMs.setRelease(driftMs);
        if (Math.abs(driftMs) <= MAX_DRIFT_MS / 2) {
            reportedDriftMs = 0;
        } else if (Math.abs(driftMs) > MAX_DRIFT_MS && Math.abs(driftMs - reportedDriftMs) > MAX_DRIFT_MS) {
            reportedDriftMs = driftMs;
            log.raise(
                    ApplianceAlarm.CLOCK_DRIFT,
                    "the appliance's clock is " + Math.abs(driftMs) + " ms " + (driftMs > 0 ? "ahead of" : "behind")
                            + " the system's; a restart reads that again");
        }
    }

    private Counter counter(CounterDescriptor descriptor, long value) {
        Counter counter = addCounter.apply(descriptor.label());
        counter.setRelease(value);
        return counter;
    }
}
