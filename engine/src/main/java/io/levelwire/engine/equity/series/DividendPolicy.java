package io.levelwire.engine.equity.series;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What an index does with dividends.
 *
 * @param withholding tax rates by the instrument's country; {@link #ANY_COUNTRY} stands for the rest, else 0 does
 * @param unknownIsZero whether a dividend without an amount counts as zero, rather than being refused
 * @param taxesStock whether a stock dividend or spin-off whose row gives a tax bears it
 * @param correctedCountries where dividends go ex on an estimate that a {@code dividend_correction} may replace
 */
public record DividendPolicy(
        EquityReturn returns,
        NavigableMap<String, BigDecimal> withholding,
        boolean unknownIsZero,
        boolean taxesStock,
        List<String> correctedCountries) {
    public static final String ANY_COUNTRY = "*";

    public DividendPolicy {
        InputFields.known(returns);
        NavigableMap<String, BigDecimal> rates = new TreeMap<>();
        withholding.forEach((country, rate) -> {
            require(
                    InputFields.isFraction(InputFields.number(rate)),
                    "a withholding rate must be from 0 to 1, as in 0.30 for 30%");
            rates.put(InputFields.country(country), rate);
        });
        withholding = Collections.unmodifiableNavigableMap(rates);
        correctedCountries =
                correctedCountries.stream().map(InputFields::country).distinct().toList();
    }

    /** Tells whether ordinary dividends are reinvested. Special ones always are. */
    public boolean reinvestsOrdinary() {
        return returns != EquityReturn.PRICE;
    }

    /** Returns the withholding rate on an instrument's dividends. */
    public BigDecimal withholdingRate(Instrument instrument) {
        BigDecimal otherwise = withholding.getOrDefault(ANY_COUNTRY, BigDecimal.ZERO);
        return withholding.getOrDefault(instrument.listing().country(), otherwise);
    }
}
