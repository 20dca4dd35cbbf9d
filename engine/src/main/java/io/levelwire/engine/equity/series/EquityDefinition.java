package io.levelwire.engine.equity.series;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.EquityIndexDecoder;
import io.levelwire.codecs.sbe.EquityIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.definition.IndexDefinition;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.equity.basket.WeakInterner;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.pricing.PricingRule;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.version.EngineVersion;
import io.levelwire.engine.version.RuleChange;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An equity index: Σ price × index shares × FX, over a divisor.
 *
 * @param basket the compositions and actions that it follows; several series can share one
 * @param divisor the one that prices the base date's close, given instead of a base level
 * @param publishesComposition whether each day's closing and opening baskets go out
 */
public record EquityDefinition(
        IndexTerms terms,
        String basket,
        @Nullable BigDecimal divisor,
        PriceSources prices,
        DividendPolicy dividends,
        ActionRules actions,
        RebalancePhasing phasing,
        RoundingRules roundings,
        boolean publishesComposition)
        implements IndexDefinition {
    public EquityDefinition {
        basket = InputFields.name("the basket", basket);
        require((divisor == null) != (terms.baseLevel() == null), "give either base_level or divisor");
        require(divisor == null || InputFields.number(divisor).signum() > 0, "divisor must be above zero");
        terms.requireSuits(prices.rule());
    }

    /** Returns an equal definition whose parts are shared with the other series that have them. */
    public EquityDefinition interned(WeakInterner interner) {
        IndexTerms shared = new IndexTerms(
                terms.id(),
                terms.name().isEmpty() ? "" : terms.name(),
                interner.intern(terms.currency()),
                interner.intern(terms.hours()),
                interner.intern(terms.cadence()),
                interner.intern(terms.baseDate()),
                terms.baseLevel(),
                interner.intern(terms.precision()),
                terms.changes().isEmpty() ? List.of() : interner.intern(terms.changes()));
        return new EquityDefinition(
                shared,
                interner.intern(basket),
                divisor,
                interner.intern(prices),
                interner.intern(dividends),
                interner.intern(actions),
                interner.intern(phasing),
                interner.intern(roundings),
                publishesComposition);
    }

    public PricingRule pricing() {
        return terms.cadence().pricing(prices.rule(), roundings.price());
    }

    /** Returns the same index, but one that does not publish its baskets. */
    public EquityDefinition withoutPublishedComposition() {
        return new EquityDefinition(terms, basket, divisor, prices, dividends, actions, phasing, roundings, false);
    }

    /** Returns the conversion of an instrument's prices into the index's currency. */
    public FxConversion conversion(Instrument instrument) {
        return new FxConversion(
                instrument.currencyOr(terms.currency()), terms.currency(), prices.fixing(), roundings.fx());
    }

    /** Returns the conversion of an action's currency into an instrument's, or null if there is none to make. */
    public @Nullable FxConversion conversion(String currency, Instrument instrument) {
        String own = instrument.currencyOr(terms.currency());
        return currency.isEmpty() || currency.equals(own)
                ? null
                : new FxConversion(currency, own, prices.fixing(), roundings.fx());
    }

    /** Returns the same index with other terms. */
    public EquityDefinition withTerms(IndexTerms other) {
        return new EquityDefinition(
                other, basket, divisor, prices, dividends, actions, phasing, roundings, publishesComposition);
    }

    /** Returns the same index with another policy on dividends. */
    public EquityDefinition with(DividendPolicy policy) {
        return new EquityDefinition(
                terms, basket, divisor, prices, policy, actions, phasing, roundings, publishesComposition);
    }

    public static EquityDefinition decode(InputMessage message, EngineVersion version) {
        return message.read(new EquityIndexDecoder(), in -> {
            NavigableMap<String, BigDecimal> withholding = new TreeMap<>();
            List<DividendPolicy.DatedRate> dated = new ArrayList<>();
            in.withholding().forEach(entry -> {
                LocalDate from = InputFields.optionalDate(entry.firstExDate());
                if (from == null) {
                    withholding.put(entry.country(), InputFields.number(entry.rate()));
                } else {
                    dated.add(new DividendPolicy.DatedRate(entry.country(), from, InputFields.number(entry.rate())));
                }
            });
            List<String> corrected = new ArrayList<>();
            in.correctedCountries().forEach(entry -> corrected.add(entry.country()));
            BigDecimal threshold = InputFields.optionalNumber(in.shareChangeThreshold());
            return new EquityDefinition(
                    IndexTerms.decode(message, in::wrapTerms),
                    in.basket(),
                    InputFields.optionalNumber(in.divisor()),
                    new PriceSources(priceRule(in.priceRule(), version), in.fixing(), missingClose(in)),
                    new DividendPolicy(
                            in.returns(),
                            withholding,
                            dated,
                            InputFields.flag(in.unknownDividendIsZero()),
                            InputFields.flag(in.taxesStockDividends()),
                            corrected),
                    new ActionRules(
                            InputFields.flag(in.combinesSameDay()),
                            in.spinOffDays(),
                            threshold == null
                                    ? null
                                    : new ShareUpdateRules(
                                            threshold,
                                            InputFields.months(in.reviewMonths()),
                                            InputFields.months(in.updateMonths()))),
                    new RebalancePhasing(in.phaseDays(), in.phaseCalendar(), InputFields.flag(in.weighsAtExPrices())),
                    new RoundingRules(
                            in.priceDecimals(),
                            in.fxDecimals(),
                            in.divisorDecimals(),
                            in.freeFloatDecimals(),
                            in.capFactorDecimals()),
                    InputFields.flag(in.publishesComposition()));
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        EquityIndexEncoder out = new EquityIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(
                out.basket(basket)
                        .publishesComposition(InputFields.flag(publishesComposition))
                        .divisor(),
                divisor);
        out.priceRule(prices.rule())
                .fixing(prices.fixing())
                .closesOnLastTrade(InputFields.flag(prices.missingClose() != MissingClose.CARRIED))
                .closesOnLastPrice(InputFields.flag(prices.missingClose() == MissingClose.LAST_PRICE));
        out.returns(dividends.returns())
                .unknownDividendIsZero(InputFields.flag(dividends.unknownIsZero()))
                .taxesStockDividends(InputFields.flag(dividends.taxesStock()));
        out.combinesSameDay(InputFields.flag(actions.combinesSameDay())).spinOffDays((short) actions.spinOffDays());
        ShareUpdateRules updates = actions.shareUpdates();
        Decimals.put(out.shareChangeThreshold(), updates == null ? null : updates.threshold());
        out.reviewMonths(updates == null ? 0 : InputFields.bits(updates.reviewMonths()));
        out.updateMonths(updates == null ? 0 : InputFields.bits(updates.updateMonths()));
        out.phaseDays((short) phasing.days())
                .phaseCalendar(phasing.calendar())
                .weighsAtExPrices(InputFields.flag(phasing.atExPrices()));
        out.priceDecimals((byte) roundings.price())
                .fxDecimals((byte) roundings.fx())
                .divisorDecimals((byte) roundings.divisor());
        out.freeFloatDecimals((byte) roundings.freeFloat()).capFactorDecimals((byte) roundings.capFactor());
        EquityIndexEncoder.WithholdingEncoder rates = out.withholdingCount(
                dividends.withholding().size() + dividends.datedRates().size());
        dividends
                .datedRates()
                .forEach(dated -> Decimals.put(
                        rates.next()
                                .country(dated.country())
                                .firstExDate(InputFields.epochDay(dated.from()))
                                .rate(),
                        dated.rate()));
        dividends
                .withholding()
                .forEach((country, rate) -> Decimals.put(
                        rates.next()
                                .country(country)
                                .firstExDate(InputFields.epochDay(null))
                                .rate(),
                        rate));
        EquityIndexEncoder.CorrectedCountriesEncoder countries =
                out.correctedCountriesCount(dividends.correctedCountries().size());
        dividends.correctedCountries().forEach(country -> countries.next().country(country));
        byte[] nested = terms.toBytes();
        return out.putTerms(nested, 0, nested.length).limit();
    }

    private static PriceRule priceRule(PriceRule rule, EngineVersion version) {
        boolean isSide = rule == PriceRule.BID || rule == PriceRule.ASK;
        return isSide && !version.has(RuleChange.BID_AND_ASK_LEVELS) ? PriceRule.SBE_UNKNOWN : rule;
    }

    private static MissingClose missingClose(EquityIndexDecoder in) {
        boolean onLastTrade = InputFields.flag(in.closesOnLastTrade());
        if (InputFields.optionalFlag(in.closesOnLastPrice())) {
            return MissingClose.LAST_PRICE;
        }
        return onLastTrade ? MissingClose.LAST_TRADE : MissingClose.CARRIED;
    }

    @Override
    public boolean closesOnTicks() {
        return prices.missingClose() != MissingClose.CARRIED;
    }
}
