package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrice;
import java.math.BigDecimal;
import java.util.Objects;

/**
 * Holders get shares of another company, which joins with the parent's factors at its indicative price, or at zero. The
 * parent's price drops by their value, so the divisor stays. A company that is a constituent already keeps its price.
 */
record SpinOff(BigDecimal ratio, ActionTerms terms) implements ActionEffect {
    SpinOff {
        InputFields.required("other", terms.other());
    }

    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        Holding parent = action.holding();
        Holding held = action.portfolio().get(terms.other());
        BigDecimal price = held != null ? held.price : indicativePrice(action);
        Entitlement value = value(price, action);
        require(
                value.cash().signum() == 0 || value.cash().compareTo(parent.price) < 0,
                "the shares of " + terms.other() + " are worth no less than the price of " + parent.symbol());
        parent.adjust(action.exDate(), value);
        Holding child = distribute(action);
        if (held == null) {
            child.setClose(new ClosingPrice(action.exDate().minusDays(1), price));
            child.parent = parent.symbol();
            if (Boolean.FALSE.equals(terms.eligible())) {
                child.pendingRemoval =
                        new Holding.PendingRemoval(action.index().actions().spinOffDays(), action.input());
            }
        }
        action.adjuster().interrupt(action.symbol());
    }

    @Override
    public void applyToShares(ActionContext action) {
        if (!Boolean.FALSE.equals(terms.eligible())) {
            distribute(action);
        }
        action.adjuster().interrupt(action.symbol());
    }

    @Override
    public void applyToPrice(ActionContext action) {
        Entitlement value = value(indicativePrice(action), action);
        if (value.cash().compareTo(action.holding().price) < 0) {
            action.holding().adjust(action.exDate(), value);
            action.adjuster().interrupt(action.symbol());
        }
    }

    @Override
    public boolean takesCash(EquityDefinition index) {
        return terms.price() != null;
    }

    private BigDecimal indicativePrice(ActionContext action) {
        BigDecimal price = Objects.requireNonNullElse(terms.price(), BigDecimal.ZERO);
        return DecimalMath.round(
                action.converted(price, action.instrument(terms.other())),
                action.index().roundings().price());
    }

    /** Returns what one share of the parent gets, in the parent's currency. */
    private Entitlement value(BigDecimal otherPrice, ActionContext action) {
        BigDecimal otherFx = action.valuation().fx(action.instrument(terms.other()));
        BigDecimal exchange = over(otherFx, action.valuation().fx(action.holding().instrument));
        return Entitlement.ofCash(times(times(received(action), otherPrice), exchange));
    }

    private BigDecimal received(ActionContext action) {
        return times(ratio, terms.sharesAfterTax(action));
    }

    private Holding distribute(ActionContext action) {
        BigDecimal received = received(action);
        require(received.signum() > 0, "tax would take all the shares of " + terms.other());
        return action.portfolio().receive(action.instrument(terms.other()), action.holding(), received);
    }
}
