package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Objects;

/**
 * Holders get shares of another company, which joins with the parent's factors at its indicative price, or at zero. The
 * parent's price drops by their value, so the divisor stays. A company that is a member already keeps its price.
 */
record SpinOff(BigDecimal ratio, ActionTerms terms) implements ActionEffect {
    SpinOff {
        InputFields.required("other", terms.other());
    }

    @Override
    public void apply(DivisorAdjustment maintenance, Holding parent, Scheduled<CorporateAction> source) {
        Instrument other = maintenance.instrument(terms.other());
        Holding constituent = maintenance.portfolio().get(terms.other());
        BigDecimal price = constituent != null ? constituent.price : indicativePrice(maintenance.index());
        Entitlement value = value(price, parent.instrument, other, maintenance.index(), maintenance.valuation());
        require(
                value.cash().signum() == 0 || value.cash().compareTo(parent.price) < 0,
                "the shares of " + terms.other() + " are worth no less than the price of " + parent.symbol());
        LocalDate exDate = source.item().exDate();
        parent.adjust(exDate, value);
        Holding child = distribute(maintenance.portfolio(), parent, other, maintenance.index());
        if (constituent == null) {
            child.setClose(new ClosingPrice(exDate.minusDays(1), price));
            child.parent = parent.symbol();
            if (Boolean.FALSE.equals(terms.eligible())) {
                child.pendingRemoval = new Holding.Notice(maintenance.index().actions().spinOffDays(), source.input());
            }
        }
    }

    @Override
    public void applyToShares(CompositionRollForward rollForward, Holding parent) {
        if (!Boolean.FALSE.equals(terms.eligible())) {
            distribute(rollForward.portfolio(), parent, rollForward.instrument(terms.other()), rollForward.index());
        }
    }

    BigDecimal indicativePrice(EquityDefinition index) {
        return DecimalMath.round(
                Objects.requireNonNullElse(terms.price(), BigDecimal.ZERO),
                index.roundings().price());
    }

    /** Returns what one share of the parent gets, in the parent's currency. */
    Entitlement value(
            BigDecimal otherPrice,
            Instrument parent,
            Instrument other,
            EquityDefinition index,
            BasketValuation valuation) {
        BigDecimal exchange = over(valuation.fx(other), valuation.fx(parent));
        return Entitlement.ofCash(times(times(received(parent, index), otherPrice), exchange));
    }

    private BigDecimal received(Instrument parent, EquityDefinition index) {
        return times(ratio, index.dividends().sharesAfterTax(terms, parent));
    }

    private Holding distribute(Portfolio portfolio, Holding parent, Instrument other, EquityDefinition index) {
        BigDecimal received = received(parent.instrument, index);
        require(received.signum() > 0, "tax would take all the shares of " + terms.other());
        return portfolio.receive(other, parent, received);
    }
}
