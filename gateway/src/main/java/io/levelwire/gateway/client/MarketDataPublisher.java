package io.levelwire.gateway.client;

import io.aeron.ExclusivePublication;
import io.levelwire.gateway.aeron.CounterDescriptor;
import io.levelwire.gateway.aeron.DriverConnection;
import io.levelwire.gateway.aeron.IdleMode;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.Duration;
import java.util.stream.Stream;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.IdleStrategy;

/** Sends market data to an appliance, waiting for it when it is busy so that nothing is lost. */
public final class MarketDataPublisher implements MarketDataIngress {
    private final DriverConnection connection;
    private final ExclusivePublication publication;
    private final Duration timeout;
    private final IdleStrategy idle = IdleMode.BACKOFF.strategy();
    private final long refusalsBefore;
    private long sent;

    /**
     * Opens the market data stream.
     *
     * @param timeout how long the appliance may be absent or take nothing
     */
    public MarketDataPublisher(DriverConnection connection, Duration timeout) {
        this.connection = connection;
        this.timeout = timeout;
        refusalsBefore = connection.sumCounter(CounterDescriptor.REFUSALS).orElse(0);
        publication = connection.publishMarketData();
    }

    @Override
    public long sent() {
        return sent;
    }

    @Override
    public void connect() {
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        while (!publication.isConnected()) {
            idleOrTimeOut(deadlineNs);
        }
    }

    /** Counts refusals of any sender's inputs, and only where the appliance shares this driver. */
    @Override
    public long refusals() {
        return connection.sumCounter(CounterDescriptor.REFUSALS).orElse(0) - refusalsBefore;
    }

    @Override
    public void poll() {
        connection.check();
    }

    @Override
    public void close() {
        publication.close();
    }

    @Override
    public void send(DirectBuffer buffer, int length) {
        connection.check();
        if (publication.offer(buffer, 0, length) < 0) {
            long deadlineNs = System.nanoTime() + timeout.toNanos();
            idle.reset();
            while (publication.offer(buffer, 0, length) < 0) {
                idleOrTimeOut(deadlineNs);
            }
        }
        sent++;
    }

    /** Waits until the appliance has applied the last message, or over UDP until that has left this machine. */
    @Override
    public void flush() {
        long deadlineNs = System.nanoTime() + timeout.toNanos();
        while (sent > 0 && !connection.isDrained(publication)) {
            idleOrTimeOut(deadlineNs);
        }
        // The duty cycle that took it has ended once the duty cycle time changes.
        connection.counterValues().forEach((partition, before) -> {
            while (Stream.ofNullable(connection.counterValues().get(partition))
                    .anyMatch(now -> now.get(CounterDescriptor.DUTY_CYCLE_TIME_MS)
                            == before.get(CounterDescriptor.DUTY_CYCLE_TIME_MS))) {
                idleOrTimeOut(deadlineNs);
            }
        });
    }

    private void idleOrTimeOut(long deadlineNs) {
        connection.check();
        if (System.nanoTime() > deadlineNs) {
            throw new EnvironmentException(
                    "no appliance is taking market data on " + publication.channel() + ", after " + sent + " messages",
                    "check that `levelwire run` is running on the same channel");
        }
        idle.idle();
    }
}
