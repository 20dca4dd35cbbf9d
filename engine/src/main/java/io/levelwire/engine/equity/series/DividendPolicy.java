package io.levelwire.engine.equity.series;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.refdata.Instrument;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What an index does with dividends.
 *
 * @param withholding tax rates by the instrument's country; {@link #ANY_COUNTRY} stands for the rest, else 0 does
 * @param datedRates those that replace them from a date, by date and country
 * @param unknownIsZero whether a dividend without an amount counts as zero, rather than being refused
 * @param taxesStock whether a stock dividend or spin-off whose row gives a tax bears it
 * @param correctedCountries where dividends go ex on an estimate that a {@code dividend_correction} may replace
 */
public record DividendPolicy(
        EquityReturn returns,
        NavigableMap<String, BigDecimal> withholding,
        List<DatedRate> datedRates,
        boolean unknownIsZero,
        boolean taxesStock,
        List<String> correctedCountries) {
    public static final String ANY_COUNTRY = "*";

    /** A country's withholding rate on the dividends that go ex on or after a date. */
    public record DatedRate(String country, LocalDate from, BigDecimal rate) {
        public DatedRate {
            country = InputFields.country(country);
            InputFields.date(from);
            checkRate(rate);
        }
    }

    /** Creates a policy whose rates never change. */
    public DividendPolicy(
            EquityReturn returns,
            NavigableMap<String, BigDecimal> withholding,
            boolean unknownIsZero,
            boolean taxesStock,
            List<String> correctedCountries) {
        this(returns, withholding, List.of(), unknownIsZero, taxesStock, correctedCountries);
    }

    public DividendPolicy {
        datedRates = datedRates.stream()
                .sorted(Comparator.comparing(DatedRate::from).thenComparing(DatedRate::country))
                .toList();
        require(
                datedRates.stream()
                                .map(dated -> dated.country() + " " + dated.from())
                                .distinct()
                                .count()
                        == datedRates.size(),
                "a country has two withholding rates from one date");
        InputFields.known(returns);
        NavigableMap<String, BigDecimal> rates = new TreeMap<>();
        withholding.forEach((country, rate) -> {
            checkRate(rate);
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

    /** Returns the withholding rate on an instrument's dividend. */
    public BigDecimal withholdingRate(Instrument instrument, LocalDate exDate) {
        BigDecimal otherwise = rate(ANY_COUNTRY, exDate, BigDecimal.ZERO);
        return rate(instrument.listing().country(), exDate, otherwise);
    }

    /** Tells whether a country has a rate of its own, on any date. */
    public boolean hasRateFor(String country) {
        return withholding.containsKey(country)
                || datedRates.stream().anyMatch(dated -> dated.country().equals(country));
    }

    /** Returns the policy with another's withholding rates. */
    public DividendPolicy withRatesOf(DividendPolicy other) {
        return new DividendPolicy(
                returns, other.withholding, other.datedRates, unknownIsZero, taxesStock, correctedCountries);
    }

    /** Returns the policy without the rates that begin after a day. */
    public DividendPolicy through(LocalDate day) {
        List<DatedRate> begun =
                datedRates.stream().filter(dated -> !dated.from().isAfter(day)).toList();
        return new DividendPolicy(returns, withholding, begun, unknownIsZero, taxesStock, correctedCountries);
    }

    private BigDecimal rate(String country, LocalDate exDate, BigDecimal otherwise) {
        BigDecimal rate = withholding.getOrDefault(country, otherwise);
        for (DatedRate dated : datedRates) {
            if (dated.country().equals(country) && !dated.from().isAfter(exDate)) {
                rate = dated.rate();
            }
        }
        return rate;
    }

    private static void checkRate(BigDecimal rate) {
        require(
                InputFields.isFraction(InputFields.number(rate)),
                "a withholding rate must be from 0 to 1, as in 0.30 for 30%");
    }
}
