package io.levelwire.engine.equity;

import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;

/**
 * The target leaves. For stock, a buyer that is a member gains the target's index shares × ratio and keeps its factors;
 * a buyer from outside takes the target's place if it is eligible. For cash, the target is simply removed.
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
    public void apply(DivisorAdjustment maintenance, Holding target, Scheduled<CorporateAction> source) {
        Portfolio portfolio = maintenance.portfolio();
        Instrument instrument = maintenance.instrument(buyer);
        if (portfolio.get(buyer) != null) {
            portfolio.receive(instrument, target, ratio);
        } else if (eligible) {
            Holding priced = maintenance.addition(instrument, source);
            portfolio.receive(instrument, target, ratio).copyPrice(priced);
        }
        maintenance.remove(target);
    }

    @Override
    public void applyToShares(CompositionRollForward rollForward, Holding target) {
        if (eligible || rollForward.portfolio().get(buyer) != null) {
            rollForward.portfolio().receive(rollForward.instrument(buyer), target, ratio);
        }
        rollForward.portfolio().remove(target);
    }
}
