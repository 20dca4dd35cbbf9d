package io.levelwire.engine.index;

import java.math.BigDecimal;

/**
 * How a live level depends on one constituent's price.
 *
 * @param carried the price that the day started from
 * @param current the price in the level now
 * @param pointsPerUnit how far the level moves when the price moves by 1
 */
public record PriceExposure(BigDecimal carried, BigDecimal current, double pointsPerUnit) {}
