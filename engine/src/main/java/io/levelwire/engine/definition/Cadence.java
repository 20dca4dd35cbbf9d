package io.levelwire.engine.definition;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.input.RefusalException;
import io.levelwire.engine.pricing.PricingRule;
import java.util.concurrent.TimeUnit;

/**
 * When an index publishes between its open and its close, and which prices it trusts.
 *
 * @param intervalNs the time between dissemination cycles, or 0 for none
 * @param onChange whether it also publishes every change of its rounded level
 * @param maxAgeNs the age at which a price makes the level stale
 * @param bandMillionths how far a price may be from the last accepted one before it is set aside; 0 for any distance
 */
public record Cadence(long intervalNs, boolean onChange, long maxAgeNs, int bandMillionths) {
    private static final long MILLISECOND_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long DAY_NS = TimeUnit.DAYS.toNanos(1);

    /** Creates a cadence without a price band. */
    public Cadence(long intervalNs, boolean onChange, long maxAgeNs) {
        this(intervalNs, onChange, maxAgeNs, 0);
    }

    public Cadence {
        require(bandMillionths >= 0, "band cannot be negative");
        require(
                (intervalNs == 0 && onChange) || (intervalNs >= MILLISECOND_NS && intervalNs <= DAY_NS),
                "interval must be from 1ms to 24h");
        require(maxAgeNs >= MILLISECOND_NS && maxAgeNs <= DAY_NS, "max_age must be from 1ms to 24h");
    }

    /** Returns how an index on this cadence reads ticks. */
    public PricingRule pricing(PriceRule rule, int decimals) {
        return new PricingRule(rule, decimals, intervalNs, maxAgeNs, bandMillionths);
    }

    /** Throws {@link RefusalException} if a price rule cannot work at this cadence. */
    public void requireSuits(PriceRule rule) {
        RefusalException.require(
                rule != PriceRule.LAST_OR_MID || intervalNs != 0,
                "last-or-mid needs calculation points: give an interval, and publish_changes = true for the changes between them");
    }
}
