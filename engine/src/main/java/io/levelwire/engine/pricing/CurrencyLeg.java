package io.levelwire.engine.pricing;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * How one of a basket's currencies turns into a series' own.
 *
 * @param fx null if it needs no conversion
 * @param openingFx that conversion at the last close, for each constituent's part of the opening value
 */
public record CurrencyLeg(@Nullable LiveFx fx, BigDecimal openingFx) {
    /** That of the series' own currency. */
    public static final CurrencyLeg NONE = new CurrencyLeg(null, BigDecimal.ONE);
}
