package io.levelwire.gateway.client;

import io.levelwire.engine.input.Input;
import org.agrona.DirectBuffer;
import org.agrona.ExpandableArrayBuffer;

/** Sends market data to an appliance or a cluster. It waits rather than lose anything. Not thread-safe. */
public interface MarketDataIngress extends AutoCloseable {
    void connect();

    void send(DirectBuffer buffer, int length);

    default void send(Input input) {
        ExpandableArrayBuffer buffer = new ExpandableArrayBuffer();
        send(buffer, input.encode(buffer));
    }

    /** Services the connection. To be called often while there is nothing to send. */
    void poll();

    /** Waits until everything has arrived. */
    void flush();

    /** Returns the number up to which a source's ticks are known to be journaled, or 0. */
    default long journaled(int source) {
        return 0;
    }

    long sent();

    /** Returns how many inputs are known to have been refused. */
    long refusals();

    @Override
    void close();
}
