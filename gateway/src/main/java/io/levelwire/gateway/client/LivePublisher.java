package io.levelwire.gateway.client;

import static java.util.Objects.requireNonNull;

import io.levelwire.codecs.client.TickWriter;
import io.levelwire.codecs.wire.Prices;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.EnvironmentException;
import io.levelwire.gateway.venue.BookStatus;
import io.levelwire.gateway.venue.VenueInstrument;
import io.levelwire.gateway.venue.VenueListener;
import java.time.Duration;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.agrona.collections.Long2ObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a live venue's market data, and outlasts the appliance. A send waits while the connection does. Once that gives up,
 * ticks are discarded while another thread connects again; then numbers are skipped, so that the loss shows as a gap, and each
 * instrument's state is sent again. No call throws for want of an appliance. One thread calls it, and any may read its counts.
 */
public final class LivePublisher implements VenueListener, AutoCloseable {
    /** The journal's number stops at a tick that is still awaited, and up to 4,096 later ones may have been used. */
    private static final long SKIPPED_NUMBERS = 10_000;

    private static final long MAX_SKEW_NS = TimeUnit.MINUTES.toNanos(1);
    private static final long RETRY_NS = TimeUnit.MILLISECONDS.toNanos(200);

    /** What the appliance must be told of an instrument after it has missed ticks. */
    private static final class InstrumentState {
        final VenueInstrument instrument;
        long bid = Prices.NO_NEWS;
        long ask = Prices.NO_NEWS;
        boolean isUnknown;
        /** Whether its book has been unknown since the feed started. */
        boolean isCatchingUp;

        long heldTrade = Prices.NO_NEWS;
        long heldTradeNs;
        boolean isHalted;
        boolean hasHalts;
        int closeDay;
        long close = Prices.NO_NEWS;
        long closeReceivedNs;

        InstrumentState(VenueInstrument instrument) {
            this.instrument = instrument;
        }
    }

    private record Session(IngressConnection connection, long journaled) {}

    private final ChannelConfig channels;
    private final Duration timeout;
    private final int source;
    private final Consumer<String> warnings;
    private final Long2ObjectHashMap<InstrumentState> states = new Long2ObjectHashMap<>();
    private final ThreadPoolExecutor connector =
            new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> {
                Thread thread = new Thread(task, "levelwire-reconnect");
                thread.setDaemon(true);
                return thread;
            });
    private final AtomicReference<@Nullable Session> reopened = new AtomicReference<>();
    private final AtomicLong discarded = new AtomicLong();
    private boolean isRestart;
    private volatile @Nullable IngressConnection connection;
    private @Nullable VenueTicks ticks;
    private long firstSequence;
    private long latestNs;
    private long unconfirmedSinceNs;

    public LivePublisher(ChannelConfig channels, Duration timeout, int source, Consumer<String> warnings) {
        this.channels = channels;
        this.timeout = timeout;
        this.source = source;
        this.warnings = warnings;
        // A thread that started later would share the CPU of a caller that has pinned itself.
        connector.prestartCoreThread();
    }

    /** Connects, and goes on after the journal's number. If there is one, it skips numbers: ticks have been missed since. */
    public void connect(long leastSequence) {
        Session session = open();
        isRestart = session.journaled() > 0;
        begin(session, Math.max(leastSequence, isRestart ? session.journaled() + 1 + SKIPPED_NUMBERS : 1));
    }

    @Override
    public void onTrade(long timeNs, VenueInstrument instrument, long price, long size) {
        InstrumentState state = state(timeNs, instrument);
        if (state.isCatchingUp && wallNs() - timeNs > MAX_SKEW_NS) {
            // A late start may be sent the whole day again, and only the last of those trades is a price now.
            state.heldTrade = price;
            state.heldTradeNs = timeNs;
        } else {
            state.heldTrade = Prices.NO_NEWS;
            sendTrade(latestNs, instrument, price);
        }
    }

    private void sendTrade(long timeNs, VenueInstrument instrument, long price) {
        if (accepts()) {
            try {
                ticks().onTrade(timeNs, instrument, price, 0);
            } catch (EnvironmentException e) {
                lose(e);
            }
        }
    }

    @Override
    public void onQuote(long timeNs, VenueInstrument instrument, long bid, long ask) {
        InstrumentState state = state(timeNs, instrument);
        state.bid = bid;
        state.ask = ask;
        if (accepts()) {
            try {
                ticks().onQuote(latestNs, instrument, bid, ask);
            } catch (EnvironmentException e) {
                lose(e);
            }
        }
    }

    @Override
    public void onHalt(long timeNs, VenueInstrument instrument, boolean halted) {
        InstrumentState state = state(timeNs, instrument);
        state.isHalted = halted;
        state.hasHalts = true;
        if (accepts()) {
            try {
                ticks().onHalt(latestNs, instrument, halted);
            } catch (EnvironmentException e) {
                lose(e);
            }
        }
    }

    @Override
    public void onBookStatus(long timeNs, VenueInstrument instrument, BookStatus status) {
        boolean isNew = !states.containsKey(instrument.key());
        InstrumentState state = state(timeNs, instrument);
        state.isUnknown = status == BookStatus.UNKNOWN;
        state.isCatchingUp = state.isUnknown && (isNew || state.isCatchingUp);
        if (!state.isUnknown && state.heldTrade != Prices.NO_NEWS) {
            sendTrade(state.heldTradeNs, instrument, state.heldTrade);
            state.heldTrade = Prices.NO_NEWS;
        }
        sendStatus(instrument, status);
    }

    @Override
    public void onClose(long timeNs, VenueInstrument instrument, int epochDay, long price) {
        InstrumentState state = state(timeNs, instrument);
        state.closeDay = epochDay;
        state.close = price;
        state.closeReceivedNs = System.nanoTime();
        if (accepts()) {
            try {
                ticks().onClose(latestNs, instrument, epochDay, price);
            } catch (EnvironmentException e) {
                lose(e);
            }
        }
    }

    @Override
    public void onBust(long timeNs, VenueInstrument instrument, long price) {
        InstrumentState state = state(timeNs, instrument);
        if (state.heldTrade == price) {
            state.heldTrade = Prices.NO_NEWS;
        }
        if (accepts()) {
            try {
                ticks().onBust(latestNs, instrument, price);
            } catch (EnvironmentException e) {
                lose(e);
            }
        }
    }

    /** Services the connection, or takes up a new one. To be called often. */
    public void poll() {
        try {
            IngressConnection current = connection;
            if (current != null) {
                current.ingress().poll();
                return;
            }
            Session session = reopened.getAndSet(null);
            if (session != null) {
                // Its own last number counts too, because what it sent before may still be on its way to the journal.
                begin(session, Math.max(session.journaled() + 1, firstSequence + ticks().ticks()) + SKIPPED_NUMBERS);
                warnings.accept("connected again; what was discarded meanwhile shows as a gap");
                states.values().forEach(this::sendAgain);
            }
        } catch (EnvironmentException e) {
            lose(e);
        }
    }

    /** Waits until all that was sent is journaled, and throws if the appliance is away. */
    public void flush() {
        IngressConnection current = connection;
        if (current == null) {
            throw new EnvironmentException(
                    "the appliance is away, and has missed ticks", "start it, and then this command again");
        }
        current.ingress().flush();
    }

    public boolean isConnected() {
        return connection != null;
    }

    /** Returns how many ticks and closes it has discarded while the appliance was away. */
    public long discarded() {
        return discarded.get();
    }

    @Override
    public void close() {
        connector.shutdownNow();
        Session unused = reopened.getAndSet(null);
        CloseHelper.quietCloseAll(connection, unused == null ? null : unused.connection());
    }

    private InstrumentState state(long timeNs, VenueInstrument instrument) {
        // A wrong time in one packet must not stamp all later ticks, nor carry feed time through a close.
        long nowNs = wallNs();
        latestNs = timeNs - nowNs > MAX_SKEW_NS ? nowNs : timeNs;
        InstrumentState state = states.get(instrument.key());
        if (state == null) {
            state = new InstrumentState(instrument);
            states.put(instrument.key(), state);
            if (isRestart) {
                // The feed before this one may have left the book unknown.
                sendStatus(instrument, BookStatus.REBUILT);
            }
        }
        return state;
    }

    private static long wallNs() {
        return TimeUnit.MILLISECONDS.toNanos(System.currentTimeMillis());
    }

    private void sendStatus(VenueInstrument instrument, BookStatus status) {
        if (accepts()) {
            try {
                ticks().onBookStatus(latestNs, instrument, status);
            } catch (EnvironmentException e) {
                lose(e);
            }
        }
    }

    private void sendAgain(InstrumentState state) {
        ticks().onBookStatus(latestNs, state.instrument, state.isUnknown ? BookStatus.UNKNOWN : BookStatus.REBUILT);
        if (state.hasHalts) {
            ticks().onHalt(latestNs, state.instrument, state.isHalted);
        }
        if (!state.isUnknown && (state.bid != Prices.NO_NEWS || state.ask != Prices.NO_NEWS)) {
            ticks().onQuote(latestNs, state.instrument, state.bid, state.ask);
        }
        if (state.close != Prices.NO_NEWS && state.closeReceivedNs - unconfirmedSinceNs >= 0) {
            ticks().onClose(latestNs, state.instrument, state.closeDay, state.close);
        }
    }

    private boolean accepts() {
        if (connection == null) {
            discarded.incrementAndGet();
            return false;
        }
        return true;
    }

    private VenueTicks ticks() {
        return requireNonNull(ticks);
    }

    private void begin(Session session, long first) {
        MarketDataIngress ingress = session.connection().ingress();
        connection = session.connection();
        firstSequence = first;
        ticks = new VenueTicks(new TickWriter(source, first), warnings);
        ticks.sendTo(ingress, new FileFeed(ingress, Double.POSITIVE_INFINITY));
    }

    private void lose(EnvironmentException cause) {
        IngressConnection lost = connection;
        connection = null;
        unconfirmedSinceNs = System.nanoTime() - 2 * timeout.toNanos();
        warnings.accept("the appliance is away, so ticks are discarded until it is back: " + cause.getMessage());
        connector.execute(() -> {
            CloseHelper.quietClose(lost);
            while (!connector.isShutdown()) {
                try {
                    reopened.set(open());
                    return;
                } catch (RuntimeException stillAway) {
                    LockSupport.parkNanos(RETRY_NS);
                }
            }
        });
    }

    private Session open() {
        IngressConnection opened = IngressConnection.open(channels, timeout);
        try {
            if (!opened.isReported()) {
                throw new EnvironmentException(
                        "the appliance does not report what it has journaled, so a live feed cannot number its ticks",
                        IngressConnection.remedyForNoReports(channels));
            }
            return new Session(opened, opened.ingress().journaled(source));
        } catch (RuntimeException e) {
            CloseHelper.quietClose(opened);
            throw e;
        }
    }
}
