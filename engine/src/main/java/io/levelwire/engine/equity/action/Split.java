package io.levelwire.engine.equity.action;

import io.levelwire.engine.equity.basket.Entitlement;
import io.levelwire.engine.equity.series.EquityDefinition;
import java.math.BigDecimal;
import io.levelwire.engine.refdata.Instrument;
import static io.levelwire.engine.decimal.DecimalMath.minus;
/** A split or reverse split: p′ = p / r, q′ = q × r. */
record Split(BigDecimal sharesPerShare) implements Distribution {
@Override
public Entitlement entitlement(BigDecimal price, Instrument instrument, EquityDefinition index) {
return Entitlement.ofShares(minus(sharesPerShare, BigDecimal.ONE), BigDecimal.ZERO);
}
}
