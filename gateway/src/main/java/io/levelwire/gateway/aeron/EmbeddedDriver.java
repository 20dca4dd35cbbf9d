package io.levelwire.gateway.aeron;

import static java.util.Objects.requireNonNull;

import io.aeron.CncFileDescriptor;
import io.aeron.driver.MediaDriver;
import io.aeron.driver.ThreadingMode;
import io.levelwire.gateway.access.FileAccess;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.IoUtil;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.jspecify.annotations.Nullable;

/** An embedded media driver. */
public final class EmbeddedDriver implements AutoCloseable {
    /** A driver updates its heartbeat at least once a second, so after this long without one it is dead. */
    private static final long DRIVER_TIMEOUT_MS = 1_500;

    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(5);
    private static final long TIMER_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long UNTETHERED_TIMEOUT_NS = TimeUnit.MILLISECONDS.toNanos(50);

    /** A subscriber that is still stalled when it rejoins holds the others up again, so it stays out for longer than that. */
    private static final long UNTETHERED_REST_NS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final Set<String> DRIVER_FILES = Set.of("cnc.dat", "loss-report.dat", "images", "publications");
    private static final int COUNTER_BYTES = 1024 * 1024;

    /** The term length is that of each of a log buffer's three terms, in bytes. */
    public record Settings(ThreadingMode threading, IdleMode idleMode, int termLength, SocketBuffers socketBuffers) {
        public Settings(ThreadingMode threading, IdleMode idleMode, int termLength) {
            this(threading, idleMode, termLength, SocketBuffers.DEFAULT);
        }
    }

    private final MediaDriver driver;

    private EmbeddedDriver(MediaDriver driver) {
        this.driver = driver;
    }

    /** Starts a driver in a directory that is new, empty, or left by a driver that has died. */
    public static EmbeddedDriver launch(Path directory, Settings settings) {
        return launch(directory, settings, false);
    }

    /**
     * Starts one for a node of a cluster, whose log must hold back for every reader. Its term buffers are sparse: an
     * election sets up several, and filling them would keep the driver from the heartbeats until the election times out.
     */
    public static EmbeddedDriver launchForNode(Path directory, Settings settings) {
        return launch(directory, settings, true);
    }

    /** Starts one unless one is running, as the first of several partitions on a machine does. Returns null if not. */
    public static synchronized @Nullable EmbeddedDriver launchIfAbsent(Path directory, Settings settings) {
        Path lockFile = Path.of(directory.toAbsolutePath().normalize() + ".lock");
        try {
            Files.createDirectories(requireNonNull(lockFile.getParent()));
            try (FileChannel lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                lock.lock();
                return isActive(directory) ? null : launch(directory, settings);
            }
        } catch (IOException e) {
            throw new EnvironmentException("cannot lock " + lockFile, "choose another place with --aeron-dir", e);
        }
    }

    private static EmbeddedDriver launch(Path directory, Settings settings, boolean isNode) {
        checkDirectory(directory);
        SocketBuffers buffers = settings.socketBuffers();
        MediaDriver.Context context = new MediaDriver.Context()
                .aeronDirectoryName(directory.toString())
                .dirDeleteOnStart(true)
                .threadingMode(settings.threading())
                .sharedIdleStrategy(settings.idleMode().strategy())
                .senderIdleStrategy(settings.idleMode().strategy())
                .receiverIdleStrategy(settings.idleMode().strategy())
                .ipcTermBufferLength(settings.termLength())
                .publicationTermBufferLength(settings.termLength())
                .socketRcvbufLength(buffers.receiveBytes())
                .socketSndbufLength(buffers.sendBytes())
                // A sender stays within the receiver's window, so a larger buffer alone would never fill.
                .initialWindowLength(
                        Math.min(buffers.receiveBytes(), buffers.granted().receiveBytes()))
                // Sparse logs would take their page faults on the core thread, and a full /dev/shm as a SIGBUS.
                .termBufferSparseFile(isNode)
                .counterValuesBufferLength(COUNTER_BYTES)
                .timerIntervalNs(TIMER_INTERVAL_NS)
                // A subscriber that falls behind is dropped from flow control within 120 ms, and later rejoins.
                .tetherSubscriptions(isNode)
                .untetheredWindowLimitTimeoutNs(UNTETHERED_TIMEOUT_NS)
                .untetheredRestingTimeoutNs(UNTETHERED_REST_NS);
        try {
            return new EmbeddedDriver(MediaDriver.launch(context)).sharedWith(null);
        } catch (RuntimeException e) {
            throw new EnvironmentException(
                    "the media driver cannot start in " + directory + ": " + e.getMessage(),
                    "choose another place with --aeron-dir",
                    e);
        }
    }

    /** Closes its directory to others, and gives it to a group if one is named. Aeron makes the directory anew at each start. */
    public EmbeddedDriver sharedWith(@Nullable String group) {
        try {
            FileAccess.restrict(driver.context().aeronDirectory().toPath(), group);
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Tells whether a driver's heartbeat moves in a directory. For one that has just died, that takes a moment. */
    public static boolean isActive(Path directory) {
        long first = heartbeatMs(directory);
        while (System.currentTimeMillis() - first < DRIVER_TIMEOUT_MS) {
            if (heartbeatMs(directory) != first) {
                return heartbeatMs(directory) > 0;
            }
            LockSupport.parkNanos(POLL_NS);
        }
        // This process may have been paused since its last look.
        long last = heartbeatMs(directory);
        return last > 0 && last != first;
    }

    /** Reads the heartbeat without mapping the file, which its driver may be replacing. Returns 0 if there is none. */
    private static long heartbeatMs(Path directory) {
        try (FileChannel file = FileChannel.open(directory.resolve(CncFileDescriptor.CNC_FILE))) {
            ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES).order(ByteOrder.nativeOrder());
            file.read(bytes.limit(Integer.BYTES), CncFileDescriptor.toDriverBufferLengthOffset(0));
            long trailer = (long) CncFileDescriptor.END_OF_METADATA_OFFSET
                    + bytes.getInt(0)
                    - RingBufferDescriptor.TRAILER_LENGTH;
            boolean read = trailer > 0
                    && file.read(bytes.clear(), trailer + RingBufferDescriptor.CONSUMER_HEARTBEAT_OFFSET) == Long.BYTES;
            return read ? Math.max(0, Math.min(bytes.getLong(0), System.currentTimeMillis())) : 0;
        } catch (IOException e) {
            return 0;
        }
    }

    @Override
    public void close() {
        driver.close();
        Path directory = driver.context().aeronDirectory().toPath();
        // Aeron's own clean-up would take whatever else has been put here since.
        DRIVER_FILES.forEach(name -> IoUtil.delete(directory.resolve(name).toFile(), true));
        if (fileNames(directory).isEmpty()) {
            IoUtil.delete(directory.toFile(), true);
        }
    }

    private static void checkDirectory(Path directory) {
        List<String> names = fileNames(directory);
        // A driver that was killed while it cleared the directory leaves logs without a cnc.dat.
        boolean isDrivers = DRIVER_FILES.containsAll(names)
                && (names.contains("cnc.dat")
                        || names.stream()
                                .flatMap(name -> fileNames(directory.resolve(name)).stream())
                                .allMatch(name -> name.matches("[0-9]+\\.logbuffer")));
        if (Files.isRegularFile(directory) || !isDrivers) {
            throw new BadInputException(
                    directory, "the media driver would erase what is here", "give --aeron-dir a new or empty one");
        }
        if (isActive(directory)) {
            throw new EnvironmentException(
                    "a media driver is already running in " + directory,
                    "stop it, use it with --external-driver, or choose another --aeron-dir");
        }
    }

    private static List<String> fileNames(Path directory) {
        String[] names = directory.toFile().list();
        return names == null ? List.of() : List.of(names);
    }
}
