package io.levelwire.engine.equity.action;

import io.levelwire.engine.equity.basket.Holding;
import io.levelwire.engine.equity.basket.Portfolio;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;

/**
 * The target leaves. For stock, a buyer that is a constituent gains the target's index shares × ratio and keeps its
 * factors; a buyer from outside takes the target's place if it is eligible. For cash, the target is simply removed.
 */
record Merger(String buyer, BigDecimal ratio, boolean eligible) implements ActionEffect {
    static ActionEffect of(ActionTerms terms) {
        if (terms.held() == null && terms.received() == null) {
            return new Removal(null);
        }
        return new Merger(
                InputFields.required("other", terms.other()), terms.ratio(), Boolean.TRUE.equals(terms.eligible()));
    }

    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        Portfolio portfolio = action.portfolio();
        Instrument instrument = action.instrument(buyer);
        if (portfolio.get(buyer) != null) {
            portfolio.receive(instrument, action.holding(), ratio);
        } else if (eligible) {
            Holding priced = overnight.priceAddition(instrument, action);
            portfolio.receive(instrument, action.holding(), ratio).copyPrice(priced);
        }
        portfolio.removeUnlessLast(action.holding());
    }

    @Override
    public void applyToShares(ActionContext action) {
        if (eligible || action.portfolio().get(buyer) != null) {
            action.portfolio().receive(action.instrument(buyer), action.holding(), ratio);
        }
        action.portfolio().remove(action.holding());
    }

    @Override
    public boolean removesConstituent() {
        return true;
    }

    @Override
    public boolean needsCloseOfOther() {
        return eligible;
    }
}
