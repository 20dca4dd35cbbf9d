package io.levelwire.gateway.transport;

import io.aeron.Aeron;
import io.aeron.AeronCounters;
import io.aeron.CommonContext;
import io.aeron.Counter;
import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.aeron.RethrowingErrorHandler;
import io.aeron.Subscription;
import io.aeron.exceptions.AeronException;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.gateway.fault.EnvironmentException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.agrona.concurrent.status.CountersReader;
import org.jspecify.annotations.Nullable;

/** A connection to a media driver. Aeron would end the process when it fails; this lets its user end in order. */
public final class Link implements AutoCloseable {
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final int REFRESH_TERM_LENGTH = 256 * 1024;

    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final Wiring wiring;
    private final Aeron aeron;

    private Link(Wiring wiring) {
        this.wiring = wiring;
        aeron = Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(wiring.directory().toString())
                .preTouchMappedMemory(true)
                .errorHandler(error -> failure.compareAndSet(null, error))
                .subscriberErrorHandler(new RethrowingErrorHandler()));
    }

    /** Connects, waiting up to a time for the driver to start. */
    public static Link connect(Wiring wiring, Duration patience) {
        String remedy = "start `levelwire run` first, with the same --aeron-dir";
        long deadlineNs = System.nanoTime() + patience.toNanos();
        while (!Driver.isRunning(wiring.directory())) {
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException("no media driver is running in " + wiring.directory(), remedy);
            }
            LockSupport.parkNanos(POLL_NS);
        }
        try {
            return new Link(wiring);
        } catch (AeronException e) {
            throw new EnvironmentException(
                    "cannot connect to the media driver in " + wiring.directory() + ": " + e.getMessage(), remedy, e);
        }
    }

    /** Opens the way in for a feed. */
    public ExclusivePublication publishMarketData() {
        return open(wiring.marketChannel(), channel -> aeron.addExclusivePublication(channel, Streams.MARKET_DATA));
    }

    /** Opens the way in for an appliance. A feed that outruns it is held back, so that no tick is lost. */
    public Subscription subscribeToMarketData() {
        return open(wiring.marketChannel(), channel -> aeron.addSubscription(channel, Streams.MARKET_DATA));
    }

    /** Opens {@link Streams#LEVELS} or {@link Streams#REFRESH} for an appliance. */
    public ExclusivePublication publishOutputs(int stream) {
        String channel = stream == Streams.REFRESH
                ? Wiring.withDefault(
                        wiring.levelsChannel(),
                        CommonContext.TERM_LENGTH_PARAM_NAME,
                        Integer.toString(REFRESH_TERM_LENGTH))
                : wiring.levelsChannel();
        return open(channel, uri -> aeron.addExclusivePublication(uri, stream));
    }

    /** Opens {@link Streams#LEVELS} or {@link Streams#REFRESH} for a client, which holds up nobody if it is slow. */
    public Subscription subscribeToOutputs(int stream) {
        return open(
                Wiring.withDefault(wiring.levelsChannel(), CommonContext.TETHER_PARAM_NAME, "false"),
                channel -> aeron.addSubscription(channel, stream));
    }

    /** Adds a counter to the driver's shared memory, where any Aeron tool can read it. */
    public Counter counter(int typeId, String label) {
        return aeron.addCounter(typeId, label);
    }

    /** Returns how far the driver has sent a publication onto the network; over IPC there is nothing to send. */
    public long senderPosition(Publication publication) {
        CountersReader counters = aeron.countersReader();
        int id = counters.findByTypeIdAndRegistrationId(
                AeronCounters.DRIVER_SENDER_POSITION_TYPE_ID, publication.registrationId());
        return id == CountersReader.NULL_COUNTER_ID ? publication.position() : counters.getCounterValue(id);
    }

    /** Throws if the driver has gone. */
    public void check() {
        Throwable error = failure.get();
        if (error != null) {
            throw new EnvironmentException(
                    "the media driver in " + wiring.directory() + " has stopped", "start it again", error);
        }
    }

    @Override
    public void close() {
        aeron.close();
    }

    private static <T> T open(String channel, Function<String, T> opener) {
        try {
            return opener.apply(channel);
        } catch (AeronException e) {
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new EnvironmentException(
                    "cannot open " + channel + ": " + cause,
                    "check the channel, its port, and the room in the driver's directory",
                    e);
        }
    }
}
