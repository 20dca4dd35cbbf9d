package io.levelwire.engine.rig;

import io.levelwire.codecs.sbe.EquityReturn;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.engine.equity.series.ActionRules;
import io.levelwire.engine.equity.series.DividendPolicy;
import io.levelwire.engine.equity.series.EquityDefinition;
import io.levelwire.engine.equity.series.MissingClose;
import io.levelwire.engine.equity.series.PriceSources;
import io.levelwire.engine.equity.series.RebalancePhasing;
import io.levelwire.engine.equity.series.RoundingRules;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** An equity definition that defaults to an unrounded price index on last trades, over the default basket. */
public final class EquityBuilder implements Builder<EquityDefinition> {
    private final TermsBuilder terms;
    private final NavigableMap<String, BigDecimal> withholding = new TreeMap<>();
    private final List<DividendPolicy.DatedRate> datedRates = new ArrayList<>();
    private String basket = CompositionBuilder.DEFAULT_BASKET;
    private PriceRule priceRule = PriceRule.LAST;
    private EquityReturn returns = EquityReturn.PRICE;
    private BigDecimal divisor;
    private RoundingRules roundings = RoundingRules.NONE;
    private String fixing = "";
    private MissingClose missingClose = MissingClose.CARRIED;
    private boolean unknownDividendIsZero;
    private boolean taxesStockDividends;
    private List<String> correctedCountries = List.of();
    private ActionRules actionRules = ActionRules.USUAL;
    private RebalancePhasing phasing = RebalancePhasing.AT_ONCE;
    private boolean publishesComposition;

    private EquityBuilder(TermsBuilder terms) {
        this.terms = terms;
    }

    public static EquityBuilder equity(TermsBuilder terms) {
        return new EquityBuilder(terms);
    }

    public static EquityBuilder equity(String id) {
        return equity(TermsBuilder.terms(id));
    }

    public EquityBuilder basket(String basket) {
        this.basket = basket;
        return this;
    }

    public EquityBuilder priceRule(PriceRule priceRule) {
        this.priceRule = priceRule;
        return this;
    }

    public EquityBuilder returns(EquityReturn returns) {
        this.returns = returns;
        return this;
    }

    /** Adds rates by country, such as {@code US=0.3 *=0.1}. */
    public EquityBuilder withholding(String rates) {
        withholding.putAll(Notation.amounts(rates));
        return this;
    }

    /** Adds rates that hold from a date. */
    public EquityBuilder withholdingFrom(String date, String rates) {
        Notation.amounts(rates)
                .forEach((country, rate) ->
                        datedRates.add(new DividendPolicy.DatedRate(country, LocalDate.parse(date), rate)));
        return this;
    }

    /** Starts from a divisor instead of a base level. */
    public EquityBuilder divisor(String divisor) {
        this.divisor = new BigDecimal(divisor);
        terms.baseLevel(null);
        return this;
    }

    public EquityBuilder roundings(RoundingRules roundings) {
        this.roundings = roundings;
        return this;
    }

    public EquityBuilder fixing(String fixing) {
        this.fixing = fixing;
        return this;
    }

    public EquityBuilder closeOnLastTrade() {
        missingClose = MissingClose.LAST_TRADE;
        return this;
    }

    public EquityBuilder closeOnLastPrice() {
        missingClose = MissingClose.LAST_PRICE;
        return this;
    }

    public EquityBuilder unknownDividendIsZero() {
        unknownDividendIsZero = true;
        return this;
    }

    public EquityBuilder taxStockDividends() {
        taxesStockDividends = true;
        return this;
    }

    public EquityBuilder publishComposition() {
        publishesComposition = true;
        return this;
    }

    public EquityBuilder correctedCountries(String... countries) {
        correctedCountries = List.of(countries);
        return this;
    }

    public EquityBuilder actionRules(ActionRules actionRules) {
        this.actionRules = actionRules;
        return this;
    }

    public EquityBuilder phasing(RebalancePhasing phasing) {
        this.phasing = phasing;
        return this;
    }

    @Override
    public EquityDefinition build() {
        return new EquityDefinition(
                terms.build(),
                basket,
                divisor,
                new PriceSources(priceRule, fixing, missingClose),
                new DividendPolicy(
                        returns,
                        withholding,
                        datedRates,
                        unknownDividendIsZero,
                        taxesStockDividends,
                        correctedCountries),
                actionRules,
                phasing,
                roundings,
                publishesComposition);
    }
}
