package io.levelwire.engine.output;

import java.util.Arrays;

/**
 * What each index has last published, and what a trade needs to publish its next level.
 *
 * <p>Hot: one flat array, with a row for each index. A {@link PublishedLevel} is the view of one row.
 *
 * <pre>
 * published  [ key | level | decimals, status, flags, traded share | open | high | low | previous close | time ]
 * steady     [ sum | carried sum, in two cells | points per unit | last places per point | rounding ]
 * </pre>
 *
 * <p>The second half is set while an index is <em>steady</em>: it publishes changes, its level is one sum times one
 * factor, and its status stands until it is told otherwise. For any other index the sum is 0.
 */
public final class SeriesTable {
    public static final int KEY = 0;
    public static final int LEVEL = 1;
    public static final int STATUS_FIELDS = 2;
    public static final int OPEN = 3;
    public static final int HIGH = 4;
    public static final int LOW = 5;
    public static final int PREVIOUS_CLOSE = 6;
    public static final int TIME_NS = 7;
    public static final int SUM = 8;
    public static final int CARRIED_SUM = 9;
    public static final int POINTS_PER_UNIT = 11;
    public static final int PLACES_PER_POINT = 12;
    public static final int ROUNDING = 13;
    public static final int ROW = 14;

    /** A level in units of its last place must be below this. */
    public static final double MAX_SCALED = 1e18;

    /**
     * A level of exactly 1000 can be 999.9999999999999 in binary, which must not be cut to 999.99. This lift is above
     * the tick path's error and a fourteenth of the 1e-13 that it is allowed.
     */
    private static final double TIE_LIFT = 1 + 0x1p-47;

    /** Replaced when it grows. */
    public long[] cells = new long[ROW];

    private int used;

    /**
     * Returns a live level in units of its last place, or {@link PublishedLevel#NONE} if it is too large.
     *
     * @param rounding 0.5 to round half up, 0 to round down
     */
    public static long scaled(double level, double placesPerPoint, double rounding) {
        double scaled = level * placesPerPoint * TIE_LIFT + rounding;
        return scaled < MAX_SCALED ? (long) scaled : PublishedLevel.NONE;
    }

    /** Adds a row, and returns where it begins. */
    int add() {
        if (used == cells.length) {
            cells = Arrays.copyOf(cells, (used / ROW * 3 / 2 + 1) * ROW);
        }
        used += ROW;
        return used - ROW;
    }
}
