package io.levelwire.engine.explain;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.refdata.PriceObservation;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a level: Σ quantity × price × FX / divisor, and for a derived index a constant.
 *
 * @param changes the latest changes of an equity index's divisor, oldest first
 * @param events the points that the last night's actions add to the next day's level, by name
 */
public record LevelTerms(
        Kind kind,
        List<Term> parts,
        BigDecimal divisor,
        BigDecimal constant,
        List<DivisorChange> changes,
        Map<String, BigDecimal> events) {
    /** The families of index. */
    public enum Kind {
        EQUITY,
        FUTURES,
        DERIVED
    }

    /**
     * One term.
     *
     * @param fx null if its price needs no conversion
     * @param rollWeight null unless it is a contract
     * @param currency of its price; empty in a derived index
     * @param basePrice the price that the day began with
     */
    public record Term(
            BigDecimal quantity,
            PriceObservation price,
            @Nullable PriceObservation fx,
            @Nullable BigDecimal rollWeight,
            String currency,
            BigDecimal basePrice) {
        public BigDecimal rate() {
            return fx == null ? BigDecimal.ONE : fx.value();
        }
    }

    /**
     * One change of divisor.
     *
     * @param date the first day with the new one
     */
    public record DivisorChange(LocalDate date, BigDecimal before, BigDecimal after, String causes) {}

    /** Returns what one term adds to the level. */
    public BigDecimal points(Term part) {
        return over(times(times(part.quantity(), part.price().value()), part.rate()), divisor);
    }
}
