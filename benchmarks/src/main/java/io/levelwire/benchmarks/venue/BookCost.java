package io.levelwire.benchmarks.venue;

import java.util.Arrays;

/** What the handlers with a book by order allocate, keep and take per message. */
final class BookCost {
    /** About as many as Nasdaq lists. */
    private static final int MARKET = 8_000;

    private static final int FEW = 200;
    private static final int LAP = 200_000;

    /** The times per message of two books, the second with ten times the orders. */
    record Scale(double smallNs, double largeNs) {}

    private BookCost() {}

    static double allocatedBytesPerMessage(OrderEncoding encoding, boolean quick) {
        HandlerLoop loop = new HandlerLoop(encoding, new OrderFlow(10, 100_000), 10);
        loop.growTo(100_000);
        int events = quick ? 500_000 : 3_000_000;
        loop.run(events);
        double bytes = loop.run(events).allocatedBytes();
        loop.check();
        return bytes;
    }

    /** Returns the most that a further order has taken, as books of one order grow. They grow in step, which is the worst case. */
    static double worstBytesPerOrder(OrderEncoding encoding, boolean quick) {
        int mostPerBook = quick ? 200 : 5_000;
        HandlerLoop loop = new HandlerLoop(encoding, new OrderFlow(FEW, FEW * mostPerBook), FEW);
        loop.growTo(FEW);
        long before = LiveHeap.bytes();
        double worst = 0;
        for (int perBook = 4; perBook <= mostPerBook; perBook += 1 + perBook / (quick ? 4 : 10)) {
            loop.growTo(FEW * perBook);
            worst = Math.max(worst, (double) (LiveHeap.bytes() - before) / (FEW * (perBook - 1)));
        }
        loop.check();
        return worst;
    }

    /** Returns what is kept for each instrument of a market, with 100 orders each, when only one is selected. */
    static double bytesPerUnselectedInstrument(OrderEncoding encoding) {
        return Math.max(0, (double) (keptBytes(encoding, MARKET) - keptBytes(encoding, 1)) / (MARKET - 1));
    }

    /** Laps alternate between the two books, so that both meet the same neighbours. Each time is a median. */
    static Scale scale(OrderEncoding encoding, int smallOrders, int laps) {
        HandlerLoop small = filled(encoding, smallOrders);
        HandlerLoop large = filled(encoding, 10 * smallOrders);
        double[] smallNs = new double[laps];
        double[] largeNs = new double[laps];
        for (int lap = 0; lap < laps; lap++) {
            smallNs[lap] = warmNs(small);
            largeNs[lap] = warmNs(large);
        }
        small.check();
        large.check();
        Arrays.sort(smallNs);
        Arrays.sort(largeNs);
        return new Scale(smallNs[laps / 2], largeNs[laps / 2]);
    }

    /** The first run wins the caches back from the other book. */
    private static double warmNs(HandlerLoop loop) {
        loop.run(2 * LAP);
        return loop.run(LAP).ns();
    }

    private static HandlerLoop filled(OrderEncoding encoding, int orders) {
        HandlerLoop loop = new HandlerLoop(encoding, new OrderFlow(MARKET, orders), MARKET);
        loop.growTo(orders);
        return loop;
    }

    private static long keptBytes(OrderEncoding encoding, int instruments) {
        HandlerLoop loop = new HandlerLoop(encoding, new OrderFlow(instruments, 100 * instruments), 1);
        long before = LiveHeap.bytes();
        loop.growTo(100 * instruments);
        long kept = LiveHeap.bytes() - before;
        loop.check();
        return kept;
    }
}
