package io.levelwire.engine.pricing;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.decimal.DecimalMath;

/**
 * How an index reads ticks. Indices with equal pricing share prices.
 *
 * @param decimals the places to which prices and midpoints are rounded, or {@link DecimalMath#UNROUNDED}
 * @param intervalNs the time between dissemination cycles, which only {@code last-or-mid} depends on
 * @param bandMillionths how far a price may be from the last accepted one; 0 for any distance
 */
public record PricingRule(PriceRule rule, int decimals, long intervalNs, long maxAgeNs, int bandMillionths) {
    public PricingRule {
        intervalNs = rule == PriceRule.LAST_OR_MID ? intervalNs : 0;
    }

    String name() {
        return rule.value() + " " + decimals + " " + intervalNs + " " + maxAgeNs + " " + bandMillionths;
    }
}
