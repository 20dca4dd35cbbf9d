package io.levelwire.gateway.calculator;

import io.levelwire.codecs.client.IndexLevel;
import io.levelwire.codecs.sbe.Status;
import io.levelwire.codecs.wire.Flags;
import io.levelwire.engine.explain.LevelBreakdown;
import io.levelwire.engine.explain.LevelTerms;
import io.levelwire.engine.index.Index;
import java.util.List;

/** One index of an {@link IndexCalculator}, always as the latest input has left it. Keep it: reading a level allocates nothing. */
public final class IndexHandle {
    private final IndexCalculator calculator;
    private final Index index;

    IndexHandle(IndexCalculator calculator, Index index) {
        this.calculator = calculator;
        this.index = index;
    }

    /** Returns the id as its definition spells it. */
    public String id() {
        return index.terms().id();
    }

    /** Returns the unrounded level, without waiting for a cycle; NaN before the base date's close. A hold does not stop it. */
    public double level() {
        return index.lastClose() == null ? Double.NaN : index.level().value();
    }

    /** Returns the level as it would be published, in units of 10^-{@link #decimals}, or {@link IndexLevel#NONE}. */
    public long scaledLevel() {
        return index.lastClose() == null ? IndexLevel.NONE : index.presentScaledLevel();
    }

    /** Returns the number of decimal places that the index publishes. */
    public int decimals() {
        return index.terms().precision().decimals();
    }

    /** Returns the status of the level; {@link Status#NULL_VAL} while there is none. */
    public Status status() {
        return index.presentStatus();
    }

    /** Returns the {@link Flags} that say why the level is not live. */
    public int flags() {
        return index.presentFlags();
    }

    /**
     * Returns the constituents at their present prices; after a close, those of the next day. A derived index has its
     * underlying's weights, with the underlying's points. Empty before the base date's close and after the index's end.
     * This allocates.
     */
    public List<ConstituentWeight> weights() {
        Index holder = index;
        for (Index under = index.underlying(); under != null; under = under.underlying()) {
            holder = under;
        }
        LevelBreakdown breakdown = index.dueDay() == null ? null : holder.breakdown();
        if (breakdown == null) {
            return List.of();
        }
        LevelTerms terms = breakdown.levelTerms();
        double total = terms.parts().stream()
                .mapToDouble(part -> terms.points(part).doubleValue())
                .sum();
        return terms.parts().stream()
                .map(part -> {
                    double points = terms.points(part).doubleValue();
                    return new ConstituentWeight(
                            part.price().symbol(),
                            part.quantity().doubleValue(),
                            part.price().value().doubleValue(),
                            part.rate().doubleValue(),
                            points,
                            total == 0 ? 0 : points / total);
                })
                .toList();
    }

    /**
     * Returns what {@link #level} would be if one constituent stood at this price, or one currency pair at this rate. It
     * changes nothing, and allocates. After a close it answers for the next open. That, and a currency pair, take a copy of
     * the whole state, so they are slow and cannot be asked from a listener.
     *
     * @throws CalculatorException if there is no such instrument, or the price is out of range
     */
    public double levelAt(String symbol, double price) {
        return PriceScenario.level(calculator, index, symbol, price);
    }
}
