package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.times;

import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.price.Close;
import io.levelwire.engine.price.Instrument;
import io.levelwire.engine.price.Instruments;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;

/** Values holdings in an index's currency at one day's fixings. */
final class Valuation {
    private final EquityDefinition definition;
    private final Instruments instruments;
    private final LocalDate day;
    private final Map<String, Close> factors = new HashMap<>();

    Valuation(EquityDefinition definition, Instruments instruments, LocalDate day) {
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
        return Arithmetic.sum(portfolio, this::value);
    }

    /** Tells whether any factor used so far is from an earlier day. */
    boolean carriesFx() {
        return factors.values().stream().anyMatch(factor -> !factor.date().equals(day));
    }
}
