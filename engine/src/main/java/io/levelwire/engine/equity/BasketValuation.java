package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.refdata.InstrumentRegistry;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;

/** Values holdings in an index's currency at one day's fixings. */
final class BasketValuation {
    private final EquityDefinition definition;
    private final InstrumentRegistry instruments;
    private final LocalDate day;
    private final Map<String, ClosingPrice> factors = new HashMap<>();

    BasketValuation(EquityDefinition definition, InstrumentRegistry instruments, LocalDate day) {
        this.definition = definition;
        this.instruments = instruments;
        this.day = day;
    }

    /** Returns the index currency per unit of an instrument's, or refuses for want of a fixing. */
    BigDecimal fx(Instrument instrument) {
        return factors.computeIfAbsent(
                        instrument.listing().currency(),
                        currency -> definition.conversion(instrument).required(day, instruments))
                .price();
    }

    /** Returns the value of one of a holding's shares. */
    BigDecimal price(Holding holding) {
        return times(holding.price, fx(holding.instrument));
    }

    BigDecimal value(Holding holding) {
        return times(holding.indexShares(), price(holding));
    }

    BigDecimal value(Portfolio portfolio) {
        return DecimalMath.sum(portfolio, this::value);
    }

    /** Tells whether any factor used so far is from an earlier day. */
    boolean carriesFx() {
        return factors.values().stream().anyMatch(factor -> !factor.date().equals(day));
    }
}
