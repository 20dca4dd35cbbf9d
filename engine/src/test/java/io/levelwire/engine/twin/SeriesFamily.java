package io.levelwire.engine.twin;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.definition.Cadence;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.equity.series.PriceSources;
import io.levelwire.engine.equity.series.RoundingRules;
import io.levelwire.engine.rig.Notation;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/** Generates series on the basket of a scenario's index, each unlike it in some of the ways that series differ. */
final class SeriesFamily {
    private static final int VARIANTS = 7;

    private SeriesFamily() {}

    /** Returns the scenario, and the same market for each further series. */
    static List<Scenario> of(Scenario first, RandomChoices dice) {
        List<Scenario> family = new ArrayList<>(List.of(first));
        for (int i = 1; i <= VARIANTS; i++) {
            EquityDefinition series = variant("V" + i, (EquityDefinition) first.definition(), first.days(), dice);
            family.add(new Scenario(
                    series,
                    new Days(series.terms(), first.days().calendar()),
                    first.lastDay(),
                    first.reference(),
                    first.events()));
        }
        return family;
    }

    private static EquityDefinition variant(String id, EquityDefinition first, Days days, RandomChoices dice) {
        IndexTerms terms = first.terms();
        Cadence cadence = terms.cadence();
        boolean startsLater = first.divisor() == null && dice.oneIn(4);
        DividendPolicy dividends = first.dividends();
        RoundingRules places = first.roundings();
        return new EquityDefinition(
                new IndexTerms(
                        id,
                        "",
                        dice.oneIn(2) ? terms.currency() : dice.pick(List.of("USD", "EUR", "BRL")),
                        terms.hours(),
                        new Cadence(
                                cadence.intervalNs(), dice.oneIn(2), cadence.maxAgeNs(), dice.oneIn(5) ? 100_000 : 0),
                        startsLater ? days.shift(terms.baseDate(), dice.pick(List.of(1, 2))) : terms.baseDate(),
                        terms.baseLevel(),
                        terms.precision()),
                first.basket(),
                first.divisor(),
                dice.oneIn(5)
                        ? new PriceSources(
                                dice.pick(List.of(PriceRule.LAST, PriceRule.MID, PriceRule.BID, PriceRule.ASK)),
                                "",
                                MissingClose.CARRIED)
                        : first.prices(),
                new DividendPolicy(
                        dice.pick(List.of(EquityReturn.PRICE, EquityReturn.NET, EquityReturn.GROSS)),
                        dice.oneIn(3) ? new TreeMap<>(Notation.amounts("US=0.15 JP=0.2")) : dividends.withholding(),
                        dividends.unknownIsZero(),
                        dividends.taxesStock(),
                        dividends.correctedCountries()),
                first.actions(),
                first.phasing(),
                dice.oneIn(5)
                        ? new RoundingRules(1, places.fx(), places.divisor(), places.freeFloat(), places.capFactor())
                        : places,
                first.publishesComposition());
    }
}
