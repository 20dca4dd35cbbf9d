package io.levelwire.gateway.venue.book;

/** Bounds the orders that rest in all of a handler's books. Not thread-safe. */
public final class OrderLimit {
    private int remaining;

    public OrderLimit(int orders) {
        remaining = orders;
    }

    boolean take() {
        if (remaining == 0) {
            return false;
        }
        remaining--;
        return true;
    }

    void release(int orders) {
        remaining += orders;
    }
}
