package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.definition.LevelPrecision;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Map;
import java.util.function.Function;

/** The twin's arithmetic: sums and products are exact, and quotients have far more digits than the engine's. */
final class Exact {
    private static final MathContext QUOTIENT = new MathContext(70);
    private static final MathContext SOUND_DIGITS = new MathContext(60);

    private Exact() {}

    static BigDecimal divide(BigDecimal a, BigDecimal b) {
        return a.divide(b, QUOTIENT);
    }

    /** Rounds half up, or not at all for a negative number of places. */
    static BigDecimal halfUp(BigDecimal value, int places) {
        return places < 0 ? value : value.round(SOUND_DIGITS).setScale(places, RoundingMode.HALF_UP);
    }

    static BigDecimal published(BigDecimal level, LevelPrecision precision) {
        return precision.rounding() == Rounding.DOWN
                ? level.round(SOUND_DIGITS).setScale(precision.decimals(), RoundingMode.DOWN)
                : halfUp(level, precision.decimals());
    }

    /** Returns Σ amount × price. */
    static BigDecimal value(Map<String, BigDecimal> amounts, Function<String, BigDecimal> price) {
        return amounts.entrySet().stream()
                .map(entry -> entry.getValue().multiply(price.apply(entry.getKey())))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
