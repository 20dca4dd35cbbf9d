package io.levelwire.engine.equity;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import java.math.BigDecimal;

/** A company's free float changes. A basket by weight ignores it. */
record FreeFloatChange(BigDecimal factor) implements ActionEffect {
    FreeFloatChange {
        require(InputFields.isFraction(factor), "a free float must be at most 1");
    }

    @Override
    public void apply(DivisorAdjustment maintenance, Holding holding, Scheduled<CorporateAction> source) {
        if (!maintenance.portfolio().byWeight) {
            holding.freeFloat = maintenance.index().roundings().freeFloatOf(factor);
        }
    }

    @Override
    public void applyToShares(CompositionRollForward rollForward, Holding holding) {
        holding.freeFloat = rollForward.index().roundings().freeFloatOf(factor);
    }
}
