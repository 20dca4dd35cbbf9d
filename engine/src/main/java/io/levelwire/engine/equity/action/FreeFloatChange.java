package io.levelwire.engine.equity.action;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.engine.input.InputFields;
import java.math.BigDecimal;

/** A company's free float changes. A basket by weight ignores it. */
record FreeFloatChange(BigDecimal factor) implements ActionEffect {
    FreeFloatChange {
        require(InputFields.isFraction(factor), "a free float must be at most 1");
    }

    @Override
    public void apply(ActionContext action, OvernightAdjustment overnight) {
        if (!action.portfolio().byWeight) {
            applyToShares(action);
        }
    }

    @Override
    public void applyToShares(ActionContext action) {
        action.holding().freeFloat = action.index().roundings().freeFloatOf(factor);
    }
}
