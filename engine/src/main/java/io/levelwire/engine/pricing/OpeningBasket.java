package io.levelwire.engine.pricing;

import java.math.BigDecimal;
import java.util.List;

/**
 * One series' basket at the start of a day.
 *
 * @param carriedPrices for each constituent; the array must not change afterwards
 * @param legs for each number that the positions give to a currency
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and series share the array.
public record OpeningBasket(BasketPositions positions, BigDecimal[] carriedPrices, List<CurrencyLeg> legs) {}
