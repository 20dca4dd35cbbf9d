package io.levelwire.engine.pricing;

/**
 * Reads the arrays of the fast path round and round while no tick is waiting, so that they stay in the processor's caches.
 *
 * <p>Otherwise the journal and the outputs push an instrument out between two of its trades, and each trade waits twice
 * for main memory. Hot, and without any effect on the engine's state.
 */
public final class CacheWarmer {
    /** Few enough that a tick which arrives meanwhile does not notice. */
    private static final int LINES_PER_STEP = 4;

    /** Larger arrays would not stay in the cache, and reading them would push out the instruments that trade most. */
    private static final int MAX_CELLS = 1024 * 1024;

    private final TickRouter router;

    /** The array in hand: -1 for the price table, else the number of an intraday state. */
    private int array = -1;

    private int cell;
    private long cellsThisRound;
    private boolean fits;

    /** Keeps the JIT from leaving the reads out. */
    @SuppressWarnings("UnusedVariable")
    private long prefetched;

    public CacheWarmer(TickRouter router) {
        this.router = router;
    }

    /** Reads the next few cache lines. */
    public void step() {
        long[] cells = array < 0 ? router.prices.cells : router.fanOutCells(array);
        int end = fits ? Math.min(cells.length, cell + LINES_PER_STEP * FanOut.CELLS_PER_CACHE_LINE) : 0;
        for (; cell < end; cell += FanOut.CELLS_PER_CACHE_LINE) {
            prefetched += cells[cell];
        }
        if (!fits || cell >= cells.length) {
            nextArray(cells.length);
        }
    }

    private void nextArray(int cellsPassed) {
        cell = 0;
        cellsThisRound += cellsPassed;
        if (++array >= router.intradayStateCount()) {
            array = -1;
            fits = cellsThisRound <= MAX_CELLS;
            cellsThisRound = 0;
        }
    }
}
