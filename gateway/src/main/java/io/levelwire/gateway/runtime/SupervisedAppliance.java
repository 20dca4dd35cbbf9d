package io.levelwire.gateway.runtime;

import static java.util.Objects.requireNonNull;

import io.aeron.Counter;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.access.AccessControl;
import io.levelwire.gateway.access.AccessRefusal;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.error.BadInputException;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.journal.JournalWriter;
import io.levelwire.gateway.runtime.basket.BasketService;
import io.levelwire.gateway.runtime.retransmission.RetransmissionService;
import io.levelwire.gateway.sequencer.RetentionRule;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import org.agrona.CloseHelper;
import org.agrona.concurrent.EpochNanoClock;
import org.jspecify.annotations.Nullable;

/** The start-up, supervision and shutdown that a standalone appliance and a cluster node share. Not thread-safe. */
public abstract class SupervisedAppliance implements AutoCloseable {
    /** The name of the pinned thread that runs the sequencer. */
    public static final String CORE_THREAD = "levelwire-core";

    private static final Duration DRIVER_TIMEOUT = Duration.ofSeconds(60);

    /** A live appliance updates its duty cycle time every millisecond or so, unless it is starting or in a close. */
    private static final long LIVENESS_CHECK_NS = TimeUnit.MILLISECONDS.toNanos(500);

    protected final DriverConnection connection;
    protected final ApplianceCounters counters;
    protected final AlarmRing alarms;
    protected final AccessControl access;
    private final Deque<AutoCloseable> resources;
    private final JournalWriter journal;
    private final Supervisor supervisor;

    /** Connects to a media driver that has been launched, adds the counters, and prepares the supervisor. */
    protected SupervisedAppliance(
            Startup startup,
            Profile profile,
            RetentionRule retention,
            JournalWriter journal,
            EpochNanoClock wallClock,
            Deque<AutoCloseable> resources) {
        this.resources = resources;
        this.journal = journal;
        // Partitions may share the driver of whichever started first.
        connection = profile.externalDriver() || startup.partition().count() > 1
                ? DriverConnection.connect(profile.channels(), DRIVER_TIMEOUT)
                : DriverConnection.connectToEmbedded(profile.channels(), DRIVER_TIMEOUT);
        resources.push(connection);
        checkNoOtherPublisher(connection, startup.partition());
        counters = new ApplianceCounters(connection, startup.partition());
        connection
                .addCounter(CounterDescriptor.OVERRIDE_NEEDS_FORCE.label(), startup.partition())
                .setRelease(profile.overrideNeedsForce() ? 1 : 0);
        Map<AccessRefusal, Counter> refusals = new EnumMap<>(AccessRefusal.class);
        for (AccessRefusal reason : AccessRefusal.values()) {
            refusals.put(reason, connection.addCounter(reason.counterLabel(), startup.partition()));
        }
        access = new AccessControl(
                profile.channels().access(),
                reason -> requireNonNull(refusals.get(reason)).increment(),
                startup.log());
        alarms = new AlarmRing(counters::countAlarm);
        supervisor = new Supervisor(
                startup,
                profile,
                startup.partition().count() > 1
                        ? retention.within("partition-" + startup.partition().number())
                        : retention,
                alarms,
                counters,
                new HostMonitor(startup, profile, connection, journal, wallClock));
        resources.push(supervisor);
        resources.push(new RetransmissionService(
                connection,
                startup.journal(),
                startup.partition().number(),
                () -> counters.isPublishing() ? counters.outputs() : RetransmissionService.NOT_PUBLISHING,
                counters.dutyCycleTimeMs::get,
                () -> CpuPinning.avoid(profile.cpu()),
                startup.log()));
        resources.push(new BasketService(
                connection,
                startup.journal(),
                startup.partition().number(),
                counters::isPublishing,
                counters::inputs,
                () -> CpuPinning.avoid(profile.cpu()),
                startup.log()));
    }

    /** Runs a start-up that pushes what it opens onto a stack. If it fails, those are closed, the latest first. */
    protected static <T> T startOrClose(Function<Deque<AutoCloseable>, T> start) {
        Deque<AutoCloseable> resources = new ArrayDeque<>();
        try {
            return start.apply(resources);
        } catch (RuntimeException e) {
            CloseHelper.quietCloseAll(resources);
            throw e;
        }
    }

    /** Returns what stopped the core thread, if anything has. */
    protected abstract @Nullable Throwable failure();

    /** Says where it stopped, as in "at input 7". */
    protected abstract String failurePosition();

    /** Stops the core thread, and waits for it. */
    protected abstract void stop();

    /** Runs in each {@link #check}, for what only one kind of appliance has. */
    protected void onCheck() {}

    /** Runs when a snapshot of the journal has been started. */
    protected void onSnapshot() {}

    public final ApplianceCounters counters() {
        return counters;
    }

    /** Logs alarms and starts snapshots; to be called many times a second. Throws if the appliance cannot go on. */
    public final void check() {
        connection.check();
        Throwable error = failure();
        if (error instanceof EnvironmentException || error instanceof BadInputException) {
            throw (RuntimeException) error;
        }
        if (error != null) {
            throw new EnvironmentException(
                    "the sequencer stopped " + failurePosition() + ": " + error,
                    "keep the journal, which reproduces this, and see the runbook",
                    error);
        }
        onCheck();
        access.poll(System.nanoTime());
        supervisor.poll(this::onSnapshot);
    }

    /** Stops and closes everything. The journal gets its end mark unless the core thread failed. */
    @Override
    public final void close() {
        stop();
        if (failure() == null) {
            resources.push(journal);
        }
        CloseHelper.closeAll(resources);
    }

    private static void checkNoOtherPublisher(DriverConnection connection, Partition own) {
        // Only the other partitions of the same split may share the streams.
        Supplier<List<Long>> dutyCycleTimesMs = () -> connection.counterValues().entrySet().stream()
                .filter(other -> other.getKey().equals(own) || other.getKey().count() != own.count())
                .map(other -> other.getValue().get(CounterDescriptor.DUTY_CYCLE_TIME_MS))
                .toList();
        List<Long> before = dutyCycleTimesMs.get();
        long deadlineNs = System.nanoTime() + LIVENESS_CHECK_NS;
        while (!before.isEmpty() && System.nanoTime() < deadlineNs) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
            if (!before.containsAll(dutyCycleTimesMs.get())) {
                throw new EnvironmentException(
                        "another appliance is publishing on "
                                + connection.channels().levelsChannel(),
                        "stop it, or use another driver or channel");
            }
        }
    }
}
