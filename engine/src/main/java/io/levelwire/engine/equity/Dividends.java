package io.levelwire.engine.equity;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.price.Instrument;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What an index does with distributions.
 *
 * @param withholding tax rates by the instrument's country; {@link #ANY_COUNTRY} stands for the rest, else 0 does
 */
public record Dividends(EquityReturn returns, NavigableMap<String, BigDecimal> withholding) {
    public static final String ANY_COUNTRY = "*";

    public Dividends {
        Fields.known(returns);
        NavigableMap<String, BigDecimal> rates = new TreeMap<>();
        withholding.forEach((country, rate) -> {
            require(
                    Fields.isFraction(Fields.number(rate)),
                    "a withholding rate must be from 0 to 1, as in 0.30 for 30%");
            rates.put(Fields.country(country), rate);
        });
        withholding = Collections.unmodifiableNavigableMap(rates);
    }

    /** Tells whether ordinary dividends are reinvested. Special ones always are. */
    boolean reinvestsOrdinary() {
        return returns != EquityReturn.PRICE;
    }

    /** Returns the share of a distribution that is left after tax. */
    BigDecimal keptShare(Action action, Instrument instrument) {
        if (returns == EquityReturn.GROSS) {
            return BigDecimal.ONE;
        }
        BigDecimal otherwise = withholding.getOrDefault(ANY_COUNTRY, BigDecimal.ZERO);
        BigDecimal rate = action.tax() != null
                ? action.tax()
                : withholding.getOrDefault(instrument.listing().country(), otherwise);
        return minus(BigDecimal.ONE, rate);
    }
}
