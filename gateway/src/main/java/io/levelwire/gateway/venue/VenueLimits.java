package io.levelwire.gateway.venue;

import java.util.concurrent.TimeUnit;

/**
 * The bounds on a handler's waiting and memory.
 *
 * @param lineWaitNs how long a missing packet is awaited on the other line
 * @param waitingPackets how many later packets of a channel may wait for it
 * @param recoveryBytes how much of a channel may wait for a snapshot or a retransmission
 * @param restingOrders how many orders all books together may hold
 * @param channels how many channels a handler follows
 */
public record VenueLimits(long lineWaitNs, int waitingPackets, int recoveryBytes, int restingOrders, int channels) {
    public static final VenueLimits DEFAULT =
            new VenueLimits(TimeUnit.MILLISECONDS.toNanos(50), 4096, 64 << 20, 50_000_000, 256);
}
