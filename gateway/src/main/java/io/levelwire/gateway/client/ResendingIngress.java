package io.levelwire.gateway.client;

import io.levelwire.codecs.client.FeedPublisher;
import io.levelwire.gateway.aeron.ChannelConfig;
import io.levelwire.gateway.error.EnvironmentException;
import java.time.Duration;
import org.agrona.DirectBuffer;

/** A {@link FeedPublisher} whose failures are the command line's. */
public final class ResendingIngress implements MarketDataIngress {
    private final FeedPublisher publisher;
    private long sent;

    /** Connects on channels that have a way back to a feed. */
    public ResendingIngress(ChannelConfig channels, Duration timeout) {
        try {
            publisher = FeedPublisher.connect(
                    channels.directory(),
                    channels.marketChannel(),
                    channels.feedReportChannel().orElseThrow(),
                    timeout);
        } catch (IllegalStateException e) {
            throw new EnvironmentException(
                    String.valueOf(e.getMessage()),
                    "start `levelwire run` first, with the same --aeron-dir and channels",
                    e);
        }
    }

    @Override
    public void connect() {
        poll();
    }

    @Override
    public void send(DirectBuffer buffer, int length) {
        try {
            publisher.send(buffer, length);
        } catch (IllegalStateException cause) {
            throw failure(cause);
        }
        sent++;
    }

    @Override
    public void poll() {
        try {
            publisher.poll();
        } catch (IllegalStateException cause) {
            throw failure(cause);
        }
    }

    @Override
    public void flush() {
        try {
            publisher.flush();
        } catch (IllegalStateException cause) {
            throw failure(cause);
        }
    }

    @Override
    public long journaled(int source) {
        return publisher.journaled(source);
    }

    @Override
    public long sent() {
        return sent;
    }

    @Override
    public long refusals() {
        return publisher.refusals();
    }

    public boolean hasEveryPartition() {
        return publisher.hasEveryPartition();
    }

    @Override
    public void close() {
        publisher.close();
    }

    private EnvironmentException failure(IllegalStateException cause) {
        return new EnvironmentException(
                cause.getMessage() + ", and the last of " + sent + " messages may not be journaled",
                "start the appliance, and then this command again: with --source it goes on where the journal ends",
                cause);
    }
}
