package io.levelwire.gateway.transport;

import io.aeron.CommonContext;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.aeron.exceptions.AeronException;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.fault.Location;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.IoUtil;

/** An embedded media driver. */
public final class Driver implements AutoCloseable {
    /** A driver beats at least once a second, so one that has been silent this long is dead. */
    private static final long SILENCE_MS = 2_500;

    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long TIMER_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long LAG_NS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final Set<String> OWN_FILES = Set.of("cnc.dat", "loss-report.dat", "images", "publications");
    private static final int COUNTER_BYTES = 1024 * 1024;

    /**
     * How the driver runs.
     *
     * @param termLength bytes in each third of a stream's log
     */
    public record Settings(ThreadingMode threading, Idling idling, int termLength) {}

    private final MediaDriver driver;

    private Driver(MediaDriver driver) {
        this.driver = driver;
    }

    /** Starts a driver in a directory that is new, empty, or left by a driver that has died. */
    public static Driver launch(Path directory, Settings settings) {
        claim(directory);
        MediaDriver.Context context = new MediaDriver.Context()
                .aeronDirectoryName(directory.toString())
                .dirDeleteOnStart(true)
                .threadingMode(settings.threading())
                .sharedIdleStrategy(settings.idling().strategy())
                .senderIdleStrategy(settings.idling().strategy())
                .receiverIdleStrategy(settings.idling().strategy())
                .ipcTermBufferLength(settings.termLength())
                .publicationTermBufferLength(settings.termLength())
                // Sparse logs would take their page faults on the core thread, and a full /dev/shm as a SIGBUS.
                .termBufferSparseFile(false)
                .counterValuesBufferLength(COUNTER_BYTES)
                .timerIntervalNs(TIMER_NS)
                // A subscriber that falls behind is dropped from flow control within half a second, and later rejoins.
                .untetheredWindowLimitTimeoutNs(LAG_NS)
                .untetheredRestingTimeoutNs(LAG_NS);
        try {
            return new Driver(MediaDriver.launch(context));
        } catch (RuntimeException e) {
            throw new EnvironmentException(
                    "the media driver cannot start in " + directory + ": " + e.getMessage(),
                    "choose another place with --aeron-dir",
                    e);
        }
    }

    /** Tells whether a driver has recently shown signs of life in a directory. */
    static boolean isRunning(Path directory) {
        try {
            return Files.exists(directory.resolve("cnc.dat"))
                    && CommonContext.isDriverActive(directory.toFile(), SILENCE_MS, line -> {});
        } catch (AeronException e) {
            return false; // It died before its first heartbeat.
        }
    }

    @Override
    public void close() {
        driver.close();
        Path directory = driver.context().aeronDirectory().toPath();
        // Aeron's own clean-up would take whatever else has been put here since.
        OWN_FILES.forEach(name -> IoUtil.delete(directory.resolve(name).toFile(), true));
        if (names(directory).isEmpty()) {
            IoUtil.delete(directory.toFile(), true);
        }
    }

    private static void claim(Path directory) {
        List<String> names = names(directory);
        boolean isDrivers = OWN_FILES.containsAll(names)
                && (names.contains("cnc.dat")
                        || names.stream()
                                .allMatch(name -> names(directory.resolve(name)).isEmpty()));
        if (Files.isRegularFile(directory) || !isDrivers) {
            throw new BadInputException(
                    Location.of(directory),
                    "the media driver would erase what is here",
                    "give --aeron-dir a new or empty one");
        }
        long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(SILENCE_MS) + 5 * POLL_NS;
        while (isRunning(directory)) {
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException(
                        "a media driver is already running in " + directory,
                        "stop it, use it with --external-driver, or choose another --aeron-dir");
            }
            LockSupport.parkNanos(POLL_NS);
        }
    }

    private static List<String> names(Path directory) {
        String[] names = directory.toFile().list();
        return names == null ? List.of() : List.of(names);
    }
}
