package io.levelwire.gateway.aeron;

import io.aeron.Aeron;
import io.aeron.AeronCounters;
import io.aeron.ChannelUri;
import io.aeron.CncFileDescriptor;
import io.aeron.CommonContext;
import io.aeron.Counter;
import io.aeron.ExclusivePublication;
import io.aeron.Publication;
import io.aeron.RethrowingErrorHandler;
import io.aeron.Subscription;
import io.aeron.driver.status.StreamCounter;
import io.aeron.driver.status.SystemCounterDescriptor;
import io.aeron.exceptions.AeronException;
import io.aeron.logbuffer.LogBufferDescriptor;
import io.levelwire.codecs.wire.Streams;
import io.levelwire.engine.input.Partition;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.error.SafeText;
import java.io.IOException;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.agrona.BitUtil;
import org.agrona.IoUtil;
import org.agrona.concurrent.IdleStrategy;
import org.agrona.concurrent.errors.ErrorLogReader;
import org.agrona.concurrent.status.CountersReader;
import org.jspecify.annotations.Nullable;

/** A connection to a media driver. On a failure it lets the caller shut down, where Aeron would exit. */
public final class DriverConnection implements AutoCloseable {
    private static final long POLL_NS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final long DRIVER_TIMEOUT_MS = 5_000;

    /** A driver in the client's own process pauses with it. This outlasts the ten seconds after which Aeron ends a paused client. */
    private static final long EMBEDDED_DRIVER_TIMEOUT_MS = 20_000;

    private static final long CLOSE_LINGER_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int SMALL_TERM_LENGTH = 256 * 1024;
    private static final int RETRANSMISSION_TERM_LENGTH = 1024 * 1024;

    /** After a failure, Aeron's memory stays mapped until {@link #close} or for this many polls. A pause uses up only one. */
    private static final int UNMAP_DELAY_POLLS = 150;

    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final ChannelConfig channels;
    private final Aeron aeron;
    private final List<Publication> liveOutputs = new CopyOnWriteArrayList<>();
    private volatile boolean closing;

    private DriverConnection(ChannelConfig channels, long driverTimeoutMs) {
        this.channels = channels;
        aeron = Aeron.connect(new Aeron.Context()
                .aeronDirectoryName(channels.directory().toString())
                .driverTimeoutMs(driverTimeoutMs)
                .closeLingerDurationNs(CLOSE_LINGER_NS)
                .errorHandler(error -> failure.compareAndSet(null, error))
                .subscriberErrorHandler(new RethrowingErrorHandler()));
        aeron.addCloseHandler(this::delayUnmapping);
    }

    /** Connects, waiting up to a time for the driver to start. */
    public static DriverConnection connect(ChannelConfig channels, Duration timeout) {
        return connect(channels, timeout, DRIVER_TIMEOUT_MS);
    }

    /** Connects to a driver that this process has launched. */
    public static DriverConnection connectToEmbedded(ChannelConfig channels, Duration timeout) {
        return connect(channels, timeout, EMBEDDED_DRIVER_TIMEOUT_MS);
    }

    private static DriverConnection connect(ChannelConfig channels, Duration timeout, long driverTimeoutMs) {
        String remedy = "start `levelwire run` first, with the same --aeron-dir";
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        // A driver that was killed a moment ago still looks alive, but its heartbeat has stopped moving.
        while (!EmbeddedDriver.isActive(channels.directory())) {
            DriverPermissions.check(channels.directory());
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException("no media driver is running in " + channels.directory(), remedy);
            }
            LockSupport.parkNanos(POLL_NS);
        }
        DriverPermissions.check(channels.directory());
        try {
            return new DriverConnection(channels, driverTimeoutMs);
        } catch (AeronException e) {
            throw new EnvironmentException(
                    "cannot connect to the media driver in " + channels.directory() + ": " + e.getMessage(), remedy, e);
        }
    }

    /** Adds a feed's market data publication. */
    public ExclusivePublication publishMarketData() {
        return publish(channels.marketChannel(), Streams.MARKET_DATA);
    }

    /** Opens {@link Streams#FEED_REPORTS} for an appliance, if its channels have a way back to a feed. */
    public Optional<ExclusivePublication> publishFeedReports() {
        return channels.feedReportChannel()
                .map(channel -> publish(withTerm(channel, SMALL_TERM_LENGTH), Streams.FEED_REPORTS));
    }

    /** Adds an appliance's market data subscription. A feed that outruns it is held back, so that no tick is lost. */
    public Subscription subscribeToMarketData() {
        return subscribe(channels.marketChannel(), Streams.MARKET_DATA, true);
    }

    /** Opens {@link Streams#LEVELS} or {@link Streams#REFRESH} for an appliance. */
    public ExclusivePublication publishOutputs(int stream) {
        String channel = channels.levelsChannel();
        ExclusivePublication publication =
                publish(stream == Streams.REFRESH ? withTerm(channel, SMALL_TERM_LENGTH) : channel, stream);
        liveOutputs.add(publication);
        return publication;
    }

    /** Returns what {@link #publishOutputs} has opened so far, and will open. For any thread. */
    public List<Publication> liveOutputs() {
        return Collections.unmodifiableList(liveOutputs);
    }

    /** Subscribes to one of those. Returns null on a UDP channel that names its receivers' address. */
    public @Nullable Subscription subscribeToOwn(Publication publication) {
        ChannelUri uri = ChannelUri.parse(publication.channel());
        String control = uri.get(CommonContext.MDC_CONTROL_PARAM_NAME);
        if (control != null && !uri.containsKey(CommonContext.ENDPOINT_PARAM_NAME)) {
            String host = control.substring(0, control.lastIndexOf(':'));
            return subscribe("aeron:udp?endpoint=" + host + ":0|control=" + control, publication.streamId(), false);
        }
        return uri.isIpc() ? subscribe(CommonContext.IPC_CHANNEL, publication.streamId(), false) : null;
    }

    /** Opens {@link Streams#RETRANSMISSIONS} for an appliance. */
    public ExclusivePublication publishRetransmissions() {
        return publishAnswers(Streams.RETRANSMISSIONS);
    }

    /** Opens a stream of the levels channel on which an appliance answers requests. */
    public ExclusivePublication publishAnswers(int stream) {
        ChannelUri uri = ChannelUri.parse(channels.levelsChannel());
        uri.put(CommonContext.TERM_LENGTH_PARAM_NAME, Integer.toString(RETRANSMISSION_TERM_LENGTH));
        return publish(uri.toString(), stream);
    }

    /** Opens {@link Streams#RETRANSMIT_REQUESTS} for an appliance. */
    public Subscription subscribeToRequests() {
        return subscribeToRequests(Streams.RETRANSMIT_REQUESTS);
    }

    /** Opens a stream of the request channel for an appliance. */
    public Subscription subscribeToRequests(int stream) {
        return subscribe(channels.requestChannel(), stream, true);
    }

    /** Opens {@link Streams#RETRANSMIT_REQUESTS} for a client: on a cluster, once for each node. */
    public List<ExclusivePublication> publishRequests() {
        return publishRequests(Streams.RETRANSMIT_REQUESTS);
    }

    /** Opens a stream of the request channel for a client: on a cluster, once for each node. */
    public List<ExclusivePublication> publishRequests(int stream) {
        return channels.requestDestinations().stream()
                .map(channel -> publish(withTerm(channel, LogBufferDescriptor.TERM_MIN_LENGTH), stream))
                .toList();
    }

    /** Opens a stream of the levels channel for a client, which holds up nobody if it is slow. */
    public Subscription subscribeToOutputs(int stream) {
        if (!channels.hasLevelsByNode()) {
            return subscribe(channels.levelsChannel(), stream, false);
        }
        Subscription all = subscribe("aeron:udp?control-mode=manual", stream, false);
        for (String channel : channels.nodes().levelSources()) {
            open(channel, () -> {
                all.addDestination(channel);
                return all;
            });
        }
        return all;
    }

    /** Opens {@link Streams#COMMANDS} or {@link Streams#REPLIES}, for messages of up to a length. */
    public ExclusivePublication publishControl(int stream, int maxLength) {
        // A message can fill an eighth of a term. Sparse, so that the rest takes no memory.
        int termLength = Math.max(SMALL_TERM_LENGTH, BitUtil.findNextPositivePowerOfTwo(8 * maxLength));
        String channel = withTerm(channels.controlChannel(), termLength);
        return publish(ChannelConfig.withDefault(channel, CommonContext.SPARSE_PARAM_NAME, "true"), stream);
    }

    /** Opens {@link Streams#COMMANDS} or {@link Streams#REPLIES}. */
    public Subscription subscribeToControl(int stream) {
        return subscribe(channels.controlChannel(), stream, stream == Streams.COMMANDS);
    }

    /** Adds one of an appliance's counters. */
    public Counter addCounter(String name, Partition partition) {
        return open(
                "the counter " + name,
                () -> aeron.addCounter(CounterValues.TYPE_ID, CounterValues.label(name, partition, channels)));
    }

    /** Reads the counters of the appliances on these channels that share this driver. */
    public Map<Partition, CounterValues> counterValues() {
        check();
        return CounterValues.of(aeron.countersReader(), channels);
    }

    /** Reads one counter, summed over those appliances, if there are any. */
    public OptionalLong sumCounter(CounterDescriptor descriptor) {
        return counterValues().values().stream()
                .mapToLong(values -> values.get(descriptor))
                .reduce(Long::sum);
    }

    /** Returns how many errors the driver has had since it started. */
    public long driverErrorCount() {
        check();
        return aeron.countersReader().getCounterValue(SystemCounterDescriptor.ERRORS.id());
    }

    /** Returns the first line of the latest error in the driver's log. */
    public String latestDriverError() {
        try (FileChannel file = FileChannel.open(channels.directory().resolve(CncFileDescriptor.CNC_FILE))) {
            MappedByteBuffer memory = file.map(FileChannel.MapMode.READ_ONLY, 0, file.size());
            try {
                NavigableMap<Long, String> byTime = new TreeMap<>(Map.of(0L, "not logged"));
                ErrorLogReader.read(
                        CommonContext.errorLogBuffer(memory),
                        (count, firstMs, lastMs, trace) -> byTime.put(lastMs, trace));
                return SafeText.of(
                        byTime.lastEntry().getValue().lines().findFirst().orElse(""));
            } finally {
                IoUtil.unmap(memory);
            }
        } catch (IOException e) {
            return "not readable: " + e.getMessage();
        }
    }

    /** Returns the client, for cluster sessions. */
    public Aeron aeron() {
        return aeron;
    }

    public ChannelConfig channels() {
        return channels;
    }

    /** Tells whether all that was published has been taken: by each subscriber over IPC, or else by the network. */
    public boolean isDrained(Publication publication) {
        check();
        boolean ipc = ChannelUri.parse(publication.channel()).isIpc();
        int wanted =
                ipc ? AeronCounters.DRIVER_SUBSCRIBER_POSITION_TYPE_ID : AeronCounters.DRIVER_SENDER_POSITION_TYPE_ID;
        CountersReader counters = aeron.countersReader();
        List<Long> positions = new ArrayList<>();
        counters.forEach((id, typeId, key, label) -> {
            if (typeId == wanted
                    && key.getInt(StreamCounter.SESSION_ID_OFFSET) == publication.sessionId()
                    && key.getInt(StreamCounter.STREAM_ID_OFFSET) == publication.streamId()) {
                positions.add(counters.getCounterValue(id));
            }
        });
        return !positions.isEmpty() && Collections.min(positions) >= publication.position();
    }

    /** Tells whether the driver has gone, after which nothing of this connection may be used. */
    public boolean isLost() {
        return failure.get() != null;
    }

    /** Waits until a condition holds. Throws if the driver goes first, or with a cause and a remedy if the time is up. */
    public void await(Duration timeout, BooleanSupplier done, String cause, String remedy) {
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        for (IdleStrategy idle = IdleMode.BACKOFF.strategy(); !done.getAsBoolean(); idle.idle()) {
            check();
            if (System.nanoTime() > deadlineNs) {
                throw new EnvironmentException(cause, remedy);
            }
        }
    }

    /** Throws if the driver has gone. */
    public void check() {
        Throwable error = failure.get();
        if (error != null) {
            throw new DriverLostException(channels.directory(), error);
        }
    }

    @Override
    public void close() {
        closing = true;
        aeron.close();
    }

    /** A thread that is in a long duty cycle has not yet seen {@link #isLost}, and would crash the JVM on unmapped memory. */
    private void delayUnmapping() {
        for (int poll = 0; poll < UNMAP_DELAY_POLLS && !closing; poll++) {
            LockSupport.parkNanos(POLL_NS);
        }
    }

    private ExclusivePublication publish(String channel, int stream) {
        return open(channel, () -> aeron.addExclusivePublication(channel, stream));
    }

    private Subscription subscribe(String channel, int stream, boolean tethered) {
        String uri = ChannelConfig.withDefault(channel, CommonContext.TETHER_PARAM_NAME, Boolean.toString(tethered));
        return open(channel, () -> aeron.addSubscription(uri, stream));
    }

    private static String withTerm(String channel, int termLength) {
        return ChannelConfig.withDefault(channel, CommonContext.TERM_LENGTH_PARAM_NAME, Integer.toString(termLength));
    }

    private <T> T open(String channel, Supplier<T> opener) {
        check();
        try {
            return opener.get();
        } catch (AeronException e) {
            // A call that is waiting for the driver finds it gone before the error handler does.
            if (e.category() == AeronException.Category.FATAL || aeron.isClosed()) {
                failure.compareAndSet(null, e);
            }
            check();
            String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new EnvironmentException(
                    "cannot open " + channel + ": " + cause,
                    "check the channel, its port, and the room in the driver's directory",
                    e);
        }
    }
}
