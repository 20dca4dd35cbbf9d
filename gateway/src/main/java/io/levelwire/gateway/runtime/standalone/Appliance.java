package io.levelwire.gateway.runtime.standalone;

import io.levelwire.engine.input.Partition;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.DiskSpace;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.ApplianceCounters;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.SnapshotScheduler;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.Supervisor;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.agrona.CloseHelper;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The live appliance: a media driver, a journal, and one pinned thread that runs the {@link DutyCycle}. */
public final class Appliance implements AutoCloseable {
    /** The name of the pinned thread. */
    public static final String CORE_THREAD = "levelwire-core";

    private static final Duration DRIVER_TIMEOUT = Duration.ofSeconds(60);

    /** How long subscribers get to take the last outputs before the driver goes. */
    private static final long LINGER_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** A rival's pulse moves every millisecond or so, unless it is starting or busy with a close. */
    private static final long LIVENESS_CHECK_NS = TimeUnit.MILLISECONDS.toNanos(500);

    /** What to close, the latest first. */
    private final Deque<AutoCloseable> resources;

    private final DriverConnection connection;
    private final JournalWriter journal;
    private final ApplianceCounters counters;
    private final OutputPublisher outputs;
    private final Supervisor supervisor;
    private final Engine engine;
    private final long startTimeNs;
    private final DutyCycle cycle;
    private final Thread thread;
    private final CompletableFuture<String> pinning = new CompletableFuture<>();
    private volatile boolean running = true;
    private volatile @Nullable Throwable failure;

    private Appliance(Startup startup, Profile profile, EpochNanoClock wallClock, Deque<AutoCloseable> resources) {
        this.resources = resources;
        startup.check(profile.channels(), false);
        Startup.Opened opened = startup.open(profile.journal().durability());
        journal = opened.writer();
        resources.push(journal::abandon);
        if (profile.warmUp() && journal.space() == DiskSpace.AMPLE) {
            WarmUp.run(startup.journal(), startup.timeSource(opened), profile, startup.log());
        }
        if (!profile.externalDriver()) {
            Path directory = profile.channels().directory();
            Stream.ofNullable(
                            startup.partition().count() == 1
                                    ? EmbeddedDriver.launch(directory, profile.driver())
                                    : EmbeddedDriver.launchIfAbsent(directory, profile.driver()))
                    .forEach(resources::push);
        }
        connection = DriverConnection.connect(profile.channels(), DRIVER_TIMEOUT);
        resources.push(connection);
        checkNoOtherPublisher(startup.partition());
        counters = new ApplianceCounters(connection, startup.partition());
        outputs = new OutputPublisher(connection, counters);
        supervisor = new Supervisor(
                outputs.alarms,
                counters,
                journal,
                new SnapshotScheduler(startup.journal(), profile.journal(), () -> {}, startup.log()),
                startup.log());
        Sequencer sequencer = startup.sequencer(opened, outputs, wallClock);
        // The loader has reported what went wrong in the folder's history, with file and line.
        outputs.alarms.read((buffer, offset, length) -> {});
        resources.push(supervisor);
        engine = sequencer.engine();
        startTimeNs = engine.timeNs();
        cycle = new DutyCycle(sequencer, connection, outputs, counters, wallClock);
        thread = new Thread(() -> run(profile), CORE_THREAD);
    }

    /** Starts an appliance, and returns once it is taking market data. */
    public static Appliance start(Startup startup, Profile profile) {
        return start(startup, profile, TimeLimits.wallClock());
    }

    public static Appliance start(Startup startup, Profile profile, EpochNanoClock wallClock) {
        Deque<AutoCloseable> resources = new ArrayDeque<>();
        try {
            Appliance appliance = new Appliance(startup, profile, wallClock, resources);
            appliance.thread.start();
            return appliance;
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(resources);
            throw e;
        }
    }

    /** Says which CPU the core thread really got. */
    public String pinning() {
        return pinning.join();
    }

    /** Returns the engine's time when the appliance went live. */
    public long startTimeNs() {
        return startTimeNs;
    }

    public ApplianceCounters counters() {
        return counters;
    }

    /** Logs and keeps house; to be called many times a second. Throws if the appliance cannot go on. */
    public void check() {
        connection.check();
        Throwable error = failure;
        if (error instanceof EnvironmentException environment) {
            throw environment;
        }
        if (error != null) {
            throw new EnvironmentException(
                    "the core stopped at input " + engine.inputCount() + ": " + error,
                    "keep the journal, which reproduces this, and see the runbook",
                    error);
        }
        supervisor.poll();
    }

    /** Stops the core thread. If it was sound, the journal gets its end mark. */
    @Override
    public void close() {
        running = false;
        while (thread.isAlive()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        if (failure == null) {
            resources.push(journal);
        }
        CloseHelper.closeAll(resources);
    }

    private void checkNoOtherPublisher(Partition partition) {
        List<Long> timesMs = conflictingDutyCycleTimesMs(partition);
        for (long deadlineNs = System.nanoTime() + LIVENESS_CHECK_NS;
                !timesMs.isEmpty() && System.nanoTime() < deadlineNs; ) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
            if (!timesMs.containsAll(conflictingDutyCycleTimesMs(partition))) {
                throw new EnvironmentException(
                        "another appliance is publishing on "
                                + connection.channels().levelsChannel(),
                        "stop it, or use another driver or channel");
            }
        }
    }

    /** Only the other partitions of the same split may share the streams. */
    private List<Long> conflictingDutyCycleTimesMs(Partition partition) {
        return connection.counterValues().entrySet().stream()
                .filter(other ->
                        other.getKey().equals(partition) || other.getKey().count() != partition.count())
                .map(other -> other.getValue().get(CounterDescriptor.DUTY_CYCLE_TIME_MS))
                .toList();
    }

    private void run(Profile profile) {
        try {
            pinning.complete(CpuPinning.pin(profile.cpu()));
            IdleStrategy idle = profile.idleMode().strategy();
            while (running && !connection.isLost()) {
                idle.idle(cycle.doWork());
            }
            if (!connection.isLost()) {
                cycle.finishDissemination();
                engine.directory().heartbeat(outputs.levels, true);
            }
            for (long deadlineNs = System.nanoTime() + LINGER_NS;
                    System.nanoTime() < deadlineNs && !connection.isLost(); ) {
                idle.idle(outputs.levels.drain());
            }
        } catch (RuntimeException | Error e) {
            // No level may come from half-updated state, so unlike an Agrona agent this loop does not go round again.
            failure = e;
            pinning.complete("stopped");
        }
    }
}
