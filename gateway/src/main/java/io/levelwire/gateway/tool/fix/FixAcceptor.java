package io.levelwire.gateway.tool.fix;

import io.levelwire.gateway.error.EnvironmentException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.agrona.CloseHelper;
import org.agrona.concurrent.OneToOneConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * Serves every FIX client on one thread, which never waits for any of them. A {@link LevelRelay} gives it the levels from
 * another, so sessions last while the appliance is away. Each connection is a {@link FixSession}.
 */
public final class FixAcceptor implements AutoCloseable {
    private static final int EVENT_CAPACITY = 1 << 16;

    /** Connections that are not logged on have places of their own, so they cannot keep a client out. */
    private static final int SPARE_CONNECTIONS = 64;

    private static final long IDLE_MS = 10;

    private final OneToOneConcurrentArrayQueue<FeedEvent> events = new OneToOneConcurrentArrayQueue<>(EVENT_CAPACITY);
    private final List<FixSession> connections = new ArrayList<>();
    private final SessionContext context;
    private final Selector selector;
    private final ServerSocketChannel server;
    private final Thread thread = new Thread(this::serve, "levelwire-fix");
    private final AtomicBoolean sleeping = new AtomicBoolean();
    private boolean started;
    private volatile boolean running = true;
    private volatile @Nullable Throwable failure;

    /** Takes the port. Clients are answered from {@link #start} on. */
    public FixAcceptor(FixSettings settings, Consumer<String> log) throws IOException {
        context = new SessionContext(
                settings, new MessageReader(), new MessageWriter(), new SessionTable(), new LevelBoard(), log);
        server = ServerSocketChannel.open(
                settings.address().getAddress() instanceof Inet4Address
                        ? StandardProtocolFamily.INET
                        : StandardProtocolFamily.INET6);
        try {
            server.bind(settings.address(), settings.maxClients() + SPARE_CONNECTIONS);
        } catch (IOException e) {
            server.close();
            throw new EnvironmentException(
                    "cannot listen on " + describe(settings.address()) + ": " + e.getMessage(),
                    "give a free --port, and an address of this machine",
                    e);
        }
        selector = Selector.open();
        server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
        thread.setUncaughtExceptionHandler((ended, cause) -> failure = cause);
    }

    public InetSocketAddress address() {
        return (InetSocketAddress) server.socket().getLocalSocketAddress();
    }

    public static String describe(InetSocketAddress address) {
        return address.getAddress().getHostAddress() + ":" + address.getPort();
    }

    public void start() {
        started = true;
        thread.start();
    }

    /** Throws if the acceptor's thread has failed. */
    public void check() {
        Throwable cause = failure;
        if (cause != null) {
            throw new IllegalStateException("the FIX acceptor has failed", cause);
        }
    }

    /** Call it from the thread that starts the acceptor. It may wait for the acceptor's work, but never for a client. */
    void publish(FeedEvent event) {
        if (!started) {
            context.board().apply(event);
            return;
        }
        while (!events.offer(event)) {
            check();
            LockSupport.parkNanos(TimeUnit.MICROSECONDS.toNanos(100));
        }
        if (sleeping.getAndSet(false)) {
            selector.wakeup();
        }
    }

    /** Logs every client out. */
    @Override
    public void close() {
        running = false;
        selector.wakeup();
        try {
            thread.join();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        CloseHelper.quietCloseAll(server, selector);
    }

    private void serve() {
        try {
            int work = 0;
            while (running) {
                sleeping.set(work == 0);
                if (work == 0 && events.isEmpty()) {
                    selector.select(IDLE_MS);
                } else {
                    selector.selectNow();
                }
                sleeping.set(false);
                work = cycle();
            }
            cycle();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            connections.forEach(session -> session.close("the acceptor is stopping"));
        }
    }

    private int cycle() {
        context.writer().setTime(System.currentTimeMillis());
        // A backlog is taken whole, so that levels give way to later ones instead of growing old here.
        int work = events.drain(context.board()::apply, EVENT_CAPACITY);
        for (SelectionKey key : selector.selectedKeys()) {
            if (key.attachment() instanceof FixSession session) {
                session.onReadable();
            } else {
                accept();
            }
        }
        selector.selectedKeys().clear();
        long nowNs = System.nanoTime();
        for (FixSession session : connections) {
            work += session.poll(nowNs);
        }
        connections.removeIf(session -> !session.isOpen());
        return work;
    }

    private void accept() {
        SocketChannel channel = null;
        try {
            channel = server.accept();
            if (channel == null) {
                return;
            }
            FixSession session =
                    new FixSession(new ClientSocket(channel, context.settings().maxMessageBytes()), context);
            channel.register(selector, SelectionKey.OP_READ, session);
            if (connections.size() >= context.settings().maxClients() + SPARE_CONNECTIONS) {
                connections.stream()
                        .filter(each -> !each.isLoggedOn())
                        .findFirst()
                        .ifPresent(oldest -> oldest.close("too many connections are waiting to log on"));
            }
            connections.add(session);
        } catch (IOException e) {
            CloseHelper.quietClose(channel);
            context.log().accept("cannot accept a FIX connection: " + e.getMessage());
            // Out of file descriptors, the next attempt would fail at once.
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(IDLE_MS));
        }
    }
}
