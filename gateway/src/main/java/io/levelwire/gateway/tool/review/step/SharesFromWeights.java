package io.levelwire.gateway.tool.review.step;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static java.util.Objects.requireNonNull;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.basket.Composition;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.input.InputFields;
import io.levelwire.gateway.tool.review.expression.Expression;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns a review's weights into a composition by shares, whose weights then drift until it takes effect. The cap factor
 * carries the difference from plain market value; the largest is 1.
 *
 * @param keepsIndexShares whether the cap factor instead offsets new shares and free floats, so that index shares stay
 *     the same
 */
public record SharesFromWeights(Expression shares, Expression freeFloat, Expression price, boolean keepsIndexShares) {
    private static final int MAX_CAP_DECIMALS = 20;

    /** Returns the constituents of the composition, rounded as the index rounds. */
    public List<Composition.Constituent> of(List<Candidate> selected, RoundingRules rounding) {
        Map<Candidate, BigDecimal> factors = new LinkedHashMap<>();
        for (Candidate constituent : selected) {
            BigDecimal floating = times(positive(constituent, shares), freeFloat(constituent, rounding));
            BigDecimal present = constituent.membership().indexShares();
            if (keepsIndexShares && present == null) {
                throw constituent.fault("its present index shares are not known");
            }
            factors.put(
                    constituent,
                    keepsIndexShares
                            ? over(requireNonNull(present), floating)
                            : over(constituent.weight(), times(floating, positive(constituent, price))));
        }
        BigDecimal largest = keepsIndexShares ? BigDecimal.ONE : Collections.max(factors.values());
        int places = rounding.capFactor() == DecimalMath.UNROUNDED ? MAX_CAP_DECIMALS : rounding.capFactor();
        return factors.entrySet().stream()
                .map(entry -> new Composition.Constituent(
                        entry.getKey().symbol(),
                        entry.getKey().number(shares),
                        freeFloat(entry.getKey(), rounding),
                        DecimalMath.round(over(entry.getValue(), largest), places, RoundingMode.HALF_UP)))
                .toList();
    }

    private BigDecimal freeFloat(Candidate constituent, RoundingRules rounding) {
        BigDecimal rounded = DecimalMath.round(constituent.number(freeFloat), rounding.freeFloat());
        if (rounded.signum() <= 0 || !InputFields.isFraction(rounded)) {
            throw constituent.fault("its free float must be above 0 and at most 1");
        }
        return rounded;
    }

    private static BigDecimal positive(Candidate constituent, Expression expression) {
        BigDecimal value = constituent.number(expression);
        if (value.signum() <= 0) {
            throw constituent.fault(expression + " must be above zero");
        }
        return value;
    }
}
