package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.EquityDefinition;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A constituent leaves, and its weight goes to the others in proportion. With a price, the published close stands, but
 * the divisor is set as if the constituent had closed at that price: the gain or loss shows on the next day.
 */
record Removal(@Nullable BigDecimal price) implements ActionEffect {
    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        Holding holding = action.holding();
        BigDecimal leaving = price == null ? null : action.converted(price);
        action.portfolio().removeUnlessLast(holding);
        if (leaving != null) {
            BigDecimal perShare =
                    times(minus(leaving, holding.price), action.valuation().fx(holding.instrument));
            overnight.letLevelMoveBy(times(overnight.sharesAtClose(holding), perShare));
        }
    }

    @Override
    public void applyToShares(ActionContext action) {
        action.portfolio().remove(action.holding());
    }

    @Override
    public boolean removesConstituent() {
        return true;
    }

    @Override
    public boolean takesCash(EquityDefinition index) {
        return price != null && price.signum() > 0;
    }
}
