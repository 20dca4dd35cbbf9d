package io.levelwire.engine.index;

import io.levelwire.engine.decimal.DecimalMath;
import java.math.BigDecimal;
import java.util.OptionalDouble;

/** Works out what a live level would be at another price. It changes nothing. */
public final class LevelScenario {
    private LevelScenario() {}

    /** Returns an index's live level were a constituent at a price. Empty if that price is not in the level. */
    public static OptionalDouble levelAt(Index index, String symbol, BigDecimal price) {
        if (index.liveState == null || index.lastClose == null) {
            return OptionalDouble.empty();
        }
        if (index.source != null) {
            OptionalDouble underlyingLevel = levelAt(index.source, symbol, price);
            return underlyingLevel.isEmpty()
                    ? underlyingLevel
                    : OptionalDouble.of(index.levelOn(underlyingLevel.getAsDouble()));
        }
        PriceExposure exposure = index.exposureTo(symbol, index.liveState);
        if (exposure == null) {
            return OptionalDouble.empty();
        }
        double change = DecimalMath.toDouble(DecimalMath.minus(index.rounded(price), exposure.current()));
        return OptionalDouble.of(index.publisher.value() + change * exposure.pointsPerUnit());
    }
}
