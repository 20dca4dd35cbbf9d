package io.levelwire.gateway.feed;

import io.aeron.ExclusivePublication;
import io.levelwire.engine.input.Input;
import io.levelwire.gateway.fault.EnvironmentException;
import io.levelwire.gateway.transport.Gauge;
import io.levelwire.gateway.transport.Idling;
import io.levelwire.gateway.transport.Link;
import java.time.Duration;
import java.util.OptionalLong;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;
import org.agrona.concurrent.IdleStrategy;

/** Sends market data to an appliance, waiting for it when it is busy so that nothing is lost. */
public final class MarketPublisher {
    private final Link link;
    private final ExclusivePublication publication;
    private final Duration patience;
    private final IdleStrategy idle = Idling.BACKOFF.strategy();
    private final ExpandableArrayBuffer scratch = new ExpandableArrayBuffer();
    private long sent;

    /**
     * Opens the market data stream.
     *
     * @param patience how long the appliance may be absent or take nothing
     */
    public MarketPublisher(Link link, Duration patience) {
        this.link = link;
        this.patience = patience;
        publication = link.publishMarketData();
    }

    /** Returns how many messages have been sent. */
    public long sent() {
        return sent;
    }

    /** Waits for the appliance. */
    public void connect() {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        while (!publication.isConnected()) {
            waitOrGiveUp(deadlineNs);
        }
    }

    public void send(Input input) {
        send(scratch, input.encode(scratch));
    }

    public void send(DirectBuffer buffer, int length) {
        link.check();
        if (publication.offer(buffer, 0, length) < 0) {
            retry(buffer, length);
        }
        sent++;
    }

    /** Waits until the appliance has applied the last message, or over UDP until that has left this machine. */
    public void flush() {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        while (sent > 0 && !link.isDrained(publication)) {
            waitOrGiveUp(deadlineNs);
        }
        // The duty cycle that took it has ended once the pulse moves on.
        OptionalLong pulse = link.read(Gauge.PULSE);
        while (pulse.isPresent() && link.read(Gauge.PULSE).equals(pulse)) {
            waitOrGiveUp(deadlineNs);
        }
    }

    private void retry(DirectBuffer buffer, int length) {
        long deadlineNs = System.nanoTime() + patience.toNanos();
        idle.reset();
        while (publication.offer(buffer, 0, length) < 0) {
            waitOrGiveUp(deadlineNs);
        }
    }

    private void waitOrGiveUp(long deadlineNs) {
        link.check();
        if (System.nanoTime() > deadlineNs) {
            throw new EnvironmentException(
                    "no appliance is taking market data on " + publication.channel() + ", after " + sent + " messages",
                    "check that `levelwire run` is running on the same channel");
        }
        idle.idle();
    }
}
