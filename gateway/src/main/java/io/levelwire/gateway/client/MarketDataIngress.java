package io.levelwire.gateway.client;

import io.levelwire.engine.input.Input;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** The way in for market data: to an appliance, or to a cluster. It waits rather than lose anything. Not thread-safe. */
public interface MarketDataIngress extends AutoCloseable {
    /** Waits for the other end. */
    void connect();

    void send(DirectBuffer buffer, int length);

    default void send(Input input) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        send(buffer, input.encode(buffer));
    }

    /** Keeps things moving. To be called often while there is nothing to send. */
    void poll();

    /** Waits until everything has arrived. */
    void flush();

    /** Returns how many messages have been sent. */
    long sent();

    /** Returns how many inputs are known to have been refused. */
    long refusals();

    @Override
    void close();
}
