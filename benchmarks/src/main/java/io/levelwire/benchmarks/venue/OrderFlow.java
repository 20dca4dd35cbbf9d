package io.levelwire.benchmarks.venue;

import java.util.SplittableRandom;
import org.agrona.collections.Hashing;

/**
 * A simulated market in which orders are spread evenly over the instruments. Once enough rest, one is taken at random from
 * all of them, deleted or filled, and replaced. That gives the caches less help than a real market does.
 */
final class OrderFlow {
    private static final int MID_CENTS = 10_000;
    private static final int LEVELS = 500;
    private static final int FILLS_ONE_IN = 10;

    private final SplittableRandom random = new SplittableRandom(18);
    private final OrderEncoding.Event event = new OrderEncoding.Event();
    private final int instruments;
    private final int[] orders;
    private int resting;
    private int wanted;
    private int emptySlot = -1;
    private int lastOrder;

    OrderFlow(int instruments, int maxOrders) {
        this.instruments = instruments;
        orders = new int[maxOrders];
    }

    /** Makes the next events add orders until this many rest, and returns how many events that takes. */
    int growTo(int count) {
        wanted = count;
        return count - resting + (emptySlot < 0 ? 0 : 1);
    }

    OrderEncoding.Event next() {
        int slot;
        if (emptySlot >= 0 || resting < wanted) {
            slot = emptySlot >= 0 ? emptySlot : resting++;
            emptySlot = -1;
            orders[slot] = ++lastOrder;
            event.kind = OrderEncoding.Kind.ADD;
        } else {
            slot = random.nextInt(resting);
            emptySlot = slot;
            event.kind = random.nextInt(FILLS_ONE_IN) == 0 ? OrderEncoding.Kind.FILL : OrderEncoding.Kind.DELETE;
        }
        // The side and the price follow from the order's number, so that they need not be kept.
        int hash = Hashing.hash(orders[slot]) & Integer.MAX_VALUE;
        int depth = 1 + hash / 2 % LEVELS;
        event.number++;
        event.instrument = 1 + slot % instruments;
        event.order = orders[slot];
        event.isBuy = hash % 2 == 0;
        event.cents = MID_CENTS + (event.isBuy ? -depth : depth);
        return event;
    }
}
