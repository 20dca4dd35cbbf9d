package io.levelwire.engine.definition;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.Rounding;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.output.PublishedLevel;
import io.levelwire.engine.output.SeriesTable;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** How a level is rounded for publication. Calculation always goes on from the unrounded level. */
public record LevelPrecision(int decimals, Rounding rounding) {
    private static final double[] POWERS_OF_TEN = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10};

    private static final BigDecimal MAX_SCALED = BigDecimal.valueOf(SeriesTable.MAX_SCALED);

    public LevelPrecision {
        require(decimals >= 0 && decimals < POWERS_OF_TEN.length, "decimals must be from 0 to 10");
        InputFields.known(rounding);
    }

    /** Returns a live level that is not negative in units of its last place, or {@link PublishedLevel#NONE}. */
    public long scaled(double level) {
        return SeriesTable.scaled(level, placesPerPoint(), roundingAddend());
    }

    /** Returns how many units of its last place make a point. */
    public double placesPerPoint() {
        return POWERS_OF_TEN[decimals];
    }

    /** Returns what is added to a number of those units before its fraction is cut off. */
    public double roundingAddend() {
        return rounding == Rounding.HALF_UP ? 0.5 : 0;
    }

    /** Returns a close that {@link #fits} in units of its last place. */
    public long scaled(BigDecimal level) {
        RoundingMode mode = rounding == Rounding.HALF_UP ? RoundingMode.HALF_UP : RoundingMode.DOWN;
        return DecimalMath.round(level, decimals, mode).unscaledValue().longValueExact();
    }

    public boolean fits(BigDecimal level) {
        return level.scaleByPowerOfTen(decimals).compareTo(MAX_SCALED) < 0;
    }
}
