package io.levelwire.engine.pricing;

import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;

/**
 * Sets aside a price that is too far from the last accepted one. A market that has really moved gets through: the third
 * price in a row that lies within the band of the one before it is accepted.
 */
final class PriceBand {
    private static final int PRICES_TO_CONFIRM = 3;

    private final double width;
    private long carried;
    private long centre;
    private long outlier;
    private int outliers;

    PriceBand(int millionths) {
        width = millionths / 1e6;
    }

    long centre() {
        return centre;
    }

    void startAt(long carriedPrice) {
        carried = carriedPrice;
        centreOn(carriedPrice);
    }

    /** Goes back to where it started, if a restored centre is elsewhere. */
    void centreOnCarried() {
        if (centre != carried) {
            centreOn(carried);
        }
    }

    void centreOn(long price) {
        centre = price;
        outliers = 0;
    }

    boolean admits(long price) {
        if (!isNear(price, centre)) {
            outliers = outliers > 0 && isNear(price, outlier) ? outliers + 1 : 1;
            outlier = price;
            if (outliers < PRICES_TO_CONFIRM) {
                return false;
            }
        }
        centreOn(price);
        return true;
    }

    /** Nothing can be measured against zero, at which a spun-off company may enter. */
    private boolean isNear(long price, long to) {
        return to == 0 || (double) Math.abs(price - to) <= width * (double) Math.abs(to);
    }

    void save(StateWriter out) {
        out.integer(centre).integer(outlier).integer(outliers);
    }

    void restore(StateReader in) {
        centre = in.integer();
        outlier = in.integer();
        outliers = in.small();
    }
}
