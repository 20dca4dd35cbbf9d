package io.levelwire.gateway.runtime.standalone;

import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.aeron.EmbeddedDriver;
import io.levelwire.gateway.journal.DiskSpace;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.CheckedFolder;
import io.levelwire.gateway.runtime.CpuPinning;
import io.levelwire.gateway.runtime.Profile;
import io.levelwire.gateway.runtime.Startup;
import io.levelwire.gateway.runtime.SupervisedAppliance;
import io.levelwire.gateway.runtime.TimeLimits;
import io.levelwire.gateway.sequencer.Sequencer;
import java.nio.file.Path;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.IdleStrategy;
import org.jspecify.annotations.Nullable;

/** The live appliance: a media driver, a journal, and one pinned thread that runs the {@link DutyCycle}. */
public final class Appliance extends SupervisedAppliance {
    /** How long subscribers get to take the last outputs before the driver goes. */
    private static final long LINGER_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private final JournalWriter journal;
    private final int cpu;
    private final OutputPublisher outputs;

    private final Engine engine;
    private final long startTimeNs;
    private final DutyCycle cycle;
    /** Null if the caller runs the duty cycle. */
    private final @Nullable Thread thread;

    private final CompletableFuture<String> pinning = new CompletableFuture<>();
    private volatile boolean running = true;
    private volatile @Nullable Throwable failure;

    private Appliance(
            Startup startup,
            Profile profile,
            Startup.Recovery recovery,
            CheckedFolder checked,
            EpochNanoClock wallClock,
            boolean inline,
            Deque<AutoCloseable> resources) {
        super(startup, profile, profile.journal().retention(), recovery.writer(), wallClock, resources);
        journal = recovery.writer();
        cpu = profile.cpu();
        outputs = new OutputPublisher(connection, counters, alarms);
        Sequencer sequencer;
        try {
            sequencer = startup.sequencer(recovery, checked, outputs, wallClock);
        } finally {
            // The loader has already reported the folder's problems, with file and line.
            alarms.read((buffer, offset, length) -> {});
        }
        engine = sequencer.engine();
        startTimeNs = engine.timeNs();
        cycle = new DutyCycle(sequencer, connection, outputs, counters, access, wallClock);
        if (inline) {
            thread = null;
            pinning.complete("on its caller's thread");
        } else {
            thread = new Thread(() -> run(profile), CORE_THREAD);
            thread.start();
        }
    }

    /** Starts an appliance, and returns once it is taking market data. */
    public static Appliance start(Startup startup, Profile profile) {
        return start(startup, profile, TimeLimits.wallClock());
    }

    public static Appliance start(Startup startup, Profile profile, EpochNanoClock wallClock) {
        return start(startup, profile, wallClock, false);
    }

    /** Starts an appliance with no core thread, like Aeron's invoker mode: the caller runs each duty cycle with {@link #doWork}. */
    public static Appliance startInline(Startup startup, Profile profile, EpochNanoClock wallClock) {
        return start(startup, profile, wallClock, true);
    }

    private static Appliance start(Startup startup, Profile profile, EpochNanoClock wallClock, boolean inline) {
        return startOrClose(resources -> {
            CheckedFolder checked = startup.check(profile.channels(), false);
            Startup.Recovery recovery = startup.recover(profile);
            resources.push(recovery.writer()::abandon);
            if (profile.warmUp() && recovery.writer().space() == DiskSpace.AMPLE) {
                WarmUp.run(startup.journal(), startup.timeSource(recovery), profile, startup.log());
            }
            if (!profile.externalDriver()) {
                Path directory = profile.channels().directory();
                Stream.ofNullable(
                                startup.partition().count() == 1
                                        ? EmbeddedDriver.launch(directory, profile.driver())
                                        : EmbeddedDriver.launchIfAbsent(directory, profile.driver()))
                        .forEach(driver -> resources.push(
                                driver.sharedWith(profile.channels().access().group())));
            }
            return new Appliance(startup, profile, recovery, checked, wallClock, inline, resources);
        });
    }

    /** Runs one duty cycle of an appliance that was started inline, and returns a count of work done. */
    public int doWork() {
        if (thread != null || failure != null || !running) {
            throw new IllegalStateException("the appliance has a core thread of its own, or has stopped");
        }
        connection.check();
        try {
            return cycle.doWork();
        } catch (RuntimeException | Error e) {
            failure = e;
            throw e;
        }
    }

    /** Gives the core's CPU to the calling thread, which is to run the duty cycles, and describes its affinity. */
    public String pinCaller() {
        return CpuPinning.pin(cpu, journal::avoidCallersCpu);
    }

    /** Describes the core thread's CPU affinity. */
    public String pinning() {
        return pinning.join();
    }

    /** Returns the engine's time when the appliance went live. */
    public long startTimeNs() {
        return startTimeNs;
    }

    @Override
    protected @Nullable Throwable failure() {
        return failure;
    }

    @Override
    protected String failurePosition() {
        return "at input " + engine.inputCount();
    }

    @Override
    protected void stop() {
        running = false;
        while (thread != null && thread.isAlive()) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
    }

    private void run(Profile profile) {
        try {
            pinning.complete(pinCaller());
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
            // No level may come from half-updated state, so unlike an Agrona agent this loop ends at an exception.
            failure = e;
            pinning.complete("stopped");
        }
    }
}
