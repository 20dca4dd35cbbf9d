package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.engine.input.Fields;
import java.math.BigDecimal;

/** A company's free float changes. A basket by weight ignores it. */
record FreeFloat(BigDecimal factor) implements Event {
    FreeFloat {
        require(Fields.isFraction(factor), "a free float must be at most 1");
    }

    @Override
    public void apply(Maintenance maintenance, Holding holding, Filed<Action> source) {
        if (!maintenance.portfolio().byWeight) {
            holding.freeFloat = maintenance.index().roundings().freeFloatOf(factor);
        }
    }

    @Override
    public void applyToShares(ShareHistory history, Holding holding) {
        holding.freeFloat = history.index().roundings().freeFloatOf(factor);
    }
}
