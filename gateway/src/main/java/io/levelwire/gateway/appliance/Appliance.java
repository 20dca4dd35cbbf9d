package io.levelwire.gateway.appliance;

import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.machine.Engine;
import io.levelwire.gateway.core.Core;
import io.levelwire.gateway.fault.BadInputException;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.transport.Driver;
import io.levelwire.gateway.transport.Link;
import io.levelwire.gateway.transport.Publisher;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.agrona.CloseHelper;
import org.agrona.concurrent.EpochNanoClock;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.OffsetEpochNanoClock;
import org.jspecify.annotations.Nullable;

/** The live appliance: a media driver, a journal, and one pinned thread that runs the {@link DutyCycle}. */
public final class Appliance implements AutoCloseable {
    private static final Duration DRIVER_PATIENCE = Duration.ofSeconds(10);

    /** How long subscribers get to take the last outputs before the driver goes. */
    private static final long LINGER_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** What to close, the latest first. */
    private final Deque<AutoCloseable> parts;

    private final Link link;
    private final JournalWriter journal;
    private final Counters counters;
    private final Publisher publisher;
    private final Engine engine;
    private final long startTimeNs;
    private final DutyCycle cycle;
    private final Thread thread;
    private final CompletableFuture<String> pinning = new CompletableFuture<>();
    private volatile boolean running = true;
    private volatile @Nullable Throwable failure;

    private Appliance(Launch launch, Profile profile, EpochNanoClock wallClock, Deque<AutoCloseable> parts) {
        this.parts = parts;
        if (launch.journal()
                .toAbsolutePath()
                .normalize()
                .startsWith(profile.wiring().directory().toAbsolutePath().normalize())) {
            throw new BadInputException(
                    "the journal is inside the media driver's directory, which is scratch space", "keep them apart");
        }
        launch.check();
        if (!profile.externalDriver()) {
            parts.push(Driver.launch(profile.wiring().directory(), profile.driver()));
        }
        link = Link.connect(profile.wiring(), DRIVER_PATIENCE);
        parts.push(link);
        counters = new Counters(link);
        publisher = new Publisher(link.publishOutputs(Streams.LEVELS), counters.dropped);
        journal = JournalWriter.open(launch.journal());
        parts.push(journal::abandon);

        Core core = launch.open(journal, publisher, wallClock);
        engine = core.engine();
        startTimeNs = engine.timeNs();
        cycle = new DutyCycle(core, link, publisher, counters, wallClock);
        thread = new Thread(() -> run(profile), "levelwire-core");
    }

    /** Starts an appliance, and returns once it is taking market data. */
    public static Appliance start(Launch launch, Profile profile) {
        return start(launch, profile, new OffsetEpochNanoClock());
    }

    static Appliance start(Launch launch, Profile profile, EpochNanoClock wallClock) {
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

    public Counters counters() {
        return counters;
    }

    /** Throws if the core thread has stopped by itself, or the driver has gone. */
    public void check() {
        link.check();
        Throwable error = failure;
        if (error != null) {
            throw new EnvironmentException(
                    "the core stopped at input " + engine.inputCount() + ": " + error,
                    "keep the journal, which reproduces this, and run again with --debug",
                    error);
        }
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

    private void run(Profile profile) {
        try {
            pinning.complete(Pinning.pin(profile.cpu()));
            IdleStrategy idle = profile.idling().strategy();
            while (running) {
                idle.idle(cycle.run());
            }
            for (long deadlineNs = System.nanoTime() + LINGER_NS; System.nanoTime() < deadlineNs; ) {
                idle.idle(publisher.drain());
            }
        } catch (RuntimeException | Error e) {
            // No level may come from half-updated state, so unlike an Agrona agent this loop does not go round again.
            failure = e;
            pinning.complete("stopped");
        }
    }
}
