package io.levelwire.engine.equity.action;

import static io.levelwire.engine.decimal.DecimalMath.minus;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;

/** A split or reverse split: p′ = p / r, q′ = q × r. */
record Split(BigDecimal sharesPerShare) implements Distribution {
    @Override
    public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
        return Entitlement.ofShares(minus(sharesPerShare, BigDecimal.ONE), BigDecimal.ZERO);
    }
}
