package io.levelwire.codecs.client;

import io.levelwire.codecs.wire.Streams;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.BackoffIdleStrategy;
import org.agrona.concurrent.IdleStrategy;

/**
 * Sends market data to an appliance, and keeps each message until the appliance reports it journaled. When the appliance
 * or its media driver restarts, it connects again and sends what the journal lacks, in order. A tick that a {@link
 * TickWriter} has numbered then applies once; any other message, at least once.
 *
 * <p>A method throws {@link IllegalStateException} once messages have waited for the timeout without any being journaled.
 * It needs {@code aeron-client}, starts no thread, and is not thread-safe. Sending allocates only to grow its queue.
 */
public final class FeedPublisher implements AutoCloseable {
    private static final int MAX_QUEUED_BYTES = 16 << 20;
    private static final long SERVICE_INTERVAL_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long QUIET_NS = TimeUnit.MILLISECONDS.toNanos(200);
    /** Every running appliance reports many times in this long. */
    private static final long ROLL_CALL_NS = TimeUnit.SECONDS.toNanos(1);

    private final ApplianceReports reports = new ApplianceReports();
    private final ResendQueue queue = new ResendQueue();
    private final IdleStrategy idle = new BackoffIdleStrategy();
    private final FeedConnection connection;
    private final long timeoutNs;
    private long servicedNs = System.nanoTime();
    private long waitedNs;
    /** The start of the appliance that the queue is being offered to; 0 while it is offered to none. */
    private long startedMs;

    private FeedPublisher(Path directory, String marketChannel, String reportChannel, Duration timeout) {
        connection = new FeedConnection(directory, marketChannel, reportChannel, reports::onReport);
        timeoutNs = timeout.toNanos();
    }

    /** Connects over IPC to the appliance whose media driver has this directory. It waits for both to start. */
    public static FeedPublisher connect(Path directory, Duration timeout) {
        return connect(directory, "aeron:ipc", "aeron:ipc?tether=false", timeout);
    }

    /** Connects over these Aeron channels. That of {@link Streams#FEED_REPORTS} should have {@code tether=false}. */
    public static FeedPublisher connect(Path directory, String marketChannel, String reportChannel, Duration timeout) {
        FeedPublisher publisher = new FeedPublisher(directory, marketChannel, reportChannel, timeout);
        try {
            publisher.awaitAppliances();
            return publisher;
        } catch (RuntimeException e) {
            publisher.close();
            throw e;
        }
    }

    /**
     * Returns the number up to which a source, from 1 to 255, is journaled, or 0. A feed that restarts goes on after it. One
     * that may have missed ticks must skip numbers, because an unbroken sequence tells the appliance that nothing was lost.
     * It should skip more than 4,096, since that many may have been used after a tick that is still awaited.
     */
    public long journaled(int source) {
        return reports.sequence(source);
    }

    /** Sends the message at the start of a buffer. It waits while the appliance is busy or known to be away. */
    public void send(DirectBuffer buffer, int length) {
        if (length < 0 || length > Streams.MAX_MESSAGE_LENGTH) {
            throw new IllegalArgumentException("a message cannot be " + length + " bytes long");
        }
        queue.add(buffer, length);
        poll();
        for (idle.reset(); !queue.isOffered() || queue.size() > MAX_QUEUED_BYTES; poll()) {
            idle.idle();
        }
    }

    /** Takes reports, reconnects and sends again. Call it at least once a second while there is nothing to send. */
    public void poll() {
        service(queue.size() > 0);
        if (startedMs != 0) {
            queue.offerTo(connection, startedMs);
        }
    }

    /** Waits until all that was sent is journaled. */
    public void flush() {
        for (idle.reset(); queue.size() > 0; idle.idle()) {
            poll();
        }
    }

    /** Returns how many inputs the appliance has refused since this connected, of any feed. */
    public long refusals() {
        return reports.refusals();
    }

    /** Tells whether every partition has been there. It goes on without one that is absent for the timeout. */
    public boolean hasEveryPartition() {
        return reports.hasEveryPartition();
    }

    /** Disconnects. What has not been {@linkplain #flush flushed} may be lost. */
    @Override
    public void close() {
        connection.close();
    }

    private void awaitAppliances() {
        for (; startedMs == 0; idle.idle()) {
            service(true);
        }
        for (long fromNs = System.nanoTime();
                !hasEveryPartition() && System.nanoTime() - fromNs < ROLL_CALL_NS;
                idle.idle()) {
            service(false);
        }
    }

    private void service(boolean isWaiting) {
        long nowNs = System.nanoTime();
        if (nowNs - servicedNs < SERVICE_INTERVAL_NS) {
            return;
        }
        // A long time between two calls is the feed's own pause, and says nothing of the appliance.
        waitedNs = isWaiting ? waitedNs + Math.min(nowNs - servicedNs, ROLL_CALL_NS) : 0;
        servicedNs = nowNs;
        if (!connection.poll(nowNs, nowNs - reports.heardNs() > QUIET_NS)) {
            reports.onPublicationLost();
        }
        if (!reports.areCurrent()) {
            startedMs = 0;
        } else if (reports.takeJoin()) {
            startedMs = reports.startedMs();
            queue.rewind(reports::sequence);
            waitedNs = 0;
        } else if (queue.acknowledge(reports.position())) {
            waitedNs = 0;
        }
        if (waitedNs > timeoutNs) {
            if (!reports.dropSilent(nowNs - ROLL_CALL_NS)) {
                throw new IllegalStateException(connection.describeSilence());
            }
            waitedNs = 0;
        }
    }
}
