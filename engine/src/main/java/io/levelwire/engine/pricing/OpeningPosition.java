package io.levelwire.engine.pricing;

import java.math.BigDecimal;
import java.math.MathContext;
import org.jspecify.annotations.Nullable;

/**
 * One constituent of a basket at the start of a day.
 *
 * @param quantity what one unit of its price adds to the basket's value, above zero
 * @param fx its conversion into the index's currency, or null if it needs none
 * @param openingFx that conversion at the last close, for the constituent's part of the opening value
 */
public record OpeningPosition(
        long key,
        BigDecimal quantity,
        BigDecimal carriedPrice,
        @Nullable LiveFx fx,
        BigDecimal openingFx) {
    BigDecimal size() {
        return quantity.multiply(carriedPrice, MathContext.DECIMAL64)
                .multiply(openingFx, MathContext.DECIMAL64)
                .abs();
    }
}
