package io.levelwire.engine.twin;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;

/** Seeded random choices. */
record RandomChoices(Random random) {
    boolean oneIn(int times) {
        return random.nextInt(times) == 0;
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Returns a number between two bounds, with this many places. */
    BigDecimal between(double low, double high, int places) {
        return BigDecimal.valueOf(random.nextDouble(low, high)).setScale(places, RoundingMode.HALF_UP);
    }

    /** Returns a log-uniform number from 10^low to 10^high, and often one of the bounds. */
    BigDecimal anySize(int low, int high) {
        double exponent = oneIn(3) ? pick(List.of(low, high)) : random.nextDouble(low, high);
        return BigDecimal.valueOf(StrictMath.pow(10, exponent)).setScale(-low, RoundingMode.HALF_UP);
    }
}
