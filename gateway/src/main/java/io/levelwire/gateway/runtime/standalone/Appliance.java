package io.levelwire.gateway.runtime.standalone;

import io.levelwire.engine.input.Partition;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.DiskSpace;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.CoreCounters;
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

    private static final Duration DRIVER_PATIENCE = Duration.ofSeconds(60);

    /** How long subscribers get to take the last outputs before the driver goes. */
    private static final long LINGER_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** A rival's pulse moves every millisecond or so, unless it is starting or busy with a close. */
    private static final long PULSE_WATCH_NS = TimeUnit.MILLISECONDS.toNanos(500);

    /** What to close, the latest first. */
    private final Deque<AutoCloseable> parts;

    private final DriverConnection link;
    private final JournalWriter journal;
    private final CoreCounters counters;
    private final OutputPublisher outlet;
    private final Supervisor supervisor;
    private final Engine engine;
    private final long startTimeNs;
    private final DutyCycle cycle;
    private final Thread thread;
    private final CompletableFuture<String> pinning = new CompletableFuture<>();
    private volatile boolean running = true;
    private volatile @Nullable Throwable failure;

    private Appliance(Startup launch, Profile profile, EpochNanoClock wallClock, Deque<AutoCloseable> parts) {
        this.parts = parts;
        launch.check(profile.wiring(), false);
        Startup.Opened opened = launch.open(profile.keeping().durability());
        journal = opened.writer();
        parts.push(journal::abandon);
        if (profile.warmUp() && journal.space() == DiskSpace.AMPLE) {
            WarmUp.run(launch.journal(), launch.timeSource(opened), profile, launch.log());
        }
        if (!profile.externalDriver()) {
            Path directory = profile.wiring().directory();
            Stream.ofNullable(
                            launch.partition().count() == 1
                                    ? EmbeddedDriver.launch(directory, profile.driver())
                                    : EmbeddedDriver.launchIfAbsent(directory, profile.driver()))
                    .forEach(parts::push);
        }
        link = DriverConnection.connect(profile.wiring(), DRIVER_PATIENCE);
        parts.push(link);
        refuseRival(launch.partition());
        counters = new CoreCounters(link, launch.partition());
        outlet = new OutputPublisher(link, counters);
        supervisor = new Supervisor(
                outlet.inbox,
                counters,
                journal,
                new SnapshotScheduler(launch.journal(), profile.keeping(), () -> {}, launch.log()),
                launch.log());
        Sequencer core = launch.core(opened, outlet, wallClock);
        // The loader has reported what went wrong in the folder's history, with file and line.
        outlet.inbox.read((buffer, offset, length) -> {});
        parts.push(supervisor);
        engine = core.engine();
        startTimeNs = engine.timeNs();
        cycle = new DutyCycle(core, link, outlet, counters, wallClock);
        thread = new Thread(() -> run(profile), CORE_THREAD);
    }

    /** Starts an appliance, and returns once it is taking market data. */
    public static Appliance start(Startup launch, Profile profile) {
        return start(launch, profile, TimeLimits.wallClock());
    }

    public static Appliance start(Startup launch, Profile profile, EpochNanoClock wallClock) {
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            Appliance appliance = new Appliance(launch, profile, wallClock, parts);
            appliance.thread.start();
            return appliance;
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(parts);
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

    public CoreCounters counters() {
        return counters;
    }

    /** Logs and keeps house; to be called many times a second. Throws if the appliance cannot go on. */
    public void check() {
        link.check();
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
            parts.push(journal);
        }
        CloseHelper.closeAll(parts);
    }

    private void refuseRival(Partition own) {
        List<Long> pulses = rivalPulses(own);
        for (long deadlineNs = System.nanoTime() + PULSE_WATCH_NS;
                !pulses.isEmpty() && System.nanoTime() < deadlineNs; ) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
            if (!pulses.containsAll(rivalPulses(own))) {
                throw new EnvironmentException(
                        "another appliance is publishing on " + link.wiring().levelsChannel(),
                        "stop it, or use another driver or channel");
            }
        }
    }

    /** Only the other partitions of the same split may share the streams. */
    private List<Long> rivalPulses(Partition own) {
        return link.readings().entrySet().stream()
                .filter(other -> other.getKey().equals(own) || other.getKey().count() != own.count())
                .map(other -> other.getValue().get(CounterDescriptor.PULSE))
                .toList();
    }

    private void run(Profile profile) {
        try {
            pinning.complete(CpuPinning.pin(profile.cpu()));
            IdleStrategy idle = profile.idling().strategy();
            while (running && !link.isLost()) {
                idle.idle(cycle.run());
            }
            if (!link.isLost()) {
                cycle.finishPoint();
                engine.directory().heartbeat(outlet.levels, true);
            }
            for (long deadlineNs = System.nanoTime() + LINGER_NS; System.nanoTime() < deadlineNs && !link.isLost(); ) {
                idle.idle(outlet.levels.drain());
            }
        } catch (RuntimeException | Error e) {
            // No level may come from half-updated state, so unlike an Agrona agent this loop does not go round again.
            failure = e;
            pinning.complete("stopped");
        }
    }
}
