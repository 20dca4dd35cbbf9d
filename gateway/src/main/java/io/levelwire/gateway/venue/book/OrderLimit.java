package io.levelwire.gateway.venue.book;

/** Bounds the orders that rest in all of a handler's books. Not thread-safe. */
public final class OrderLimit {
    private int remaining;

    public OrderLimit(int orders) {
        remaining = orders;
    }

    /** Takes room for one order, if there is any. */
    public boolean take() {
        if (remaining == 0) {
            return false;
        }
        remaining--;
        return true;
    }

    public void release(int orders) {
        remaining += orders;
    }
}
