package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A member leaves, and its weight goes to the others in proportion. With a price, the published close stands, but the
 * divisor is set as if the member had closed at that price: the gain or loss shows on the next day.
 */
record Removal(@Nullable BigDecimal price) implements ActionEffect {
    @Override
    public void apply(DivisorAdjustment maintenance, Holding holding, Scheduled<CorporateAction> source) {
        maintenance.remove(holding);
        if (price != null) {
            BigDecimal perShare =
                    times(minus(price, holding.price), maintenance.valuation().fx(holding.instrument));
            maintenance.letLevelMoveBy(times(maintenance.sharesAtClose(holding), perShare));
        }
    }

    @Override
    public void applyToShares(CompositionRollForward rollForward, Holding holding) {
        rollForward.portfolio().remove(holding);
    }
}
