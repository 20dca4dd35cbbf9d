package io.levelwire.gateway.tool.fix;

import java.util.ArrayDeque;
import java.util.Deque;

/** A client's market data that is not encoded yet, in the order in which it is to go. */
final class OutboundQueue {
    /** With this many messages waiting, a client counts as slow even if its socket takes them. */
    private static final int SLOW_FROM = 4_096;

    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private final ClientSocket socket;
    private final long limit;

    OutboundQueue(ClientSocket socket, int maxSubscriptions) {
        this.socket = socket;
        // Room for several days' closes of every subscription, with a level between each two.
        limit = 4L * SLOW_FROM + 20L * maxSubscriptions;
    }

    /** Past the limit nothing more is kept, and the session must end. */
    void add(Runnable sender) {
        if (!isOverrun()) {
            waiting.add(sender);
        }
    }

    /** Adds the rest of the answer that is being sent. */
    void addFirst(Runnable sender) {
        waiting.addFirst(sender);
    }

    boolean isSlow() {
        return socket.isBlocked() || waiting.size() >= SLOW_FROM;
    }

    boolean isOverrun() {
        return waiting.size() > limit;
    }

    /** Encodes no more than one write's worth, so that clients take turns. */
    void sendSome() {
        while (socket.hasRoom() && !waiting.isEmpty()) {
            waiting.remove().run();
        }
    }

    void clear() {
        waiting.clear();
    }
}
