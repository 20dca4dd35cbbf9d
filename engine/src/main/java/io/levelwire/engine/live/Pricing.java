package io.levelwire.engine.live;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.decimal.Arithmetic;

/**
 * How an index reads ticks. Indices with equal pricing share lines.
 *
 * @param decimals the places to which prices and midpoints are rounded, or {@link Arithmetic#UNROUNDED}
 * @param intervalNs the time between calculation points, which only {@code last-or-mid} depends on
 * @param bandMillionths how far a price may be from the last accepted one; 0 for any distance
 */
public record Pricing(PriceRule rule, int decimals, long intervalNs, long maxAgeNs, int bandMillionths) {
    public Pricing {
        intervalNs = rule == PriceRule.LAST_OR_MID ? intervalNs : 0;
    }

    String name() {
        return rule.value() + " " + decimals + " " + intervalNs + " " + maxAgeNs + " " + bandMillionths;
    }
}
