package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.EquityIndexDecoder;
import io.levelwire.codecs.sbe.EquityIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Pricing;
import io.levelwire.engine.price.Conversion;
import io.levelwire.engine.price.Instrument;
import java.math.BigDecimal;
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
        Dividends dividends,
        ActionRules actions,
        Phasing phasing,
        Roundings roundings,
        boolean publishesComposition)
        implements IndexDefinition {
    public EquityDefinition {
        basket = Fields.name("the basket", basket);
        require((divisor == null) != (terms.baseLevel() == null), "give either base_level or divisor");
        require(divisor == null || Fields.number(divisor).signum() > 0, "divisor must be above zero");
        require(
                prices.rule() != PriceRule.LAST_OR_MID || terms.cadence().intervalNs() != 0,
                "last-or-mid needs calculation points: give an interval, and publish_changes = true for the changes between them");
    }

    /** Resolves the definition against what the engine knows, or throws {@link Refused}. */
    public Index create(Market market, Baskets baskets) {
        return new EquityIndex(this, market, baskets);
    }

    Pricing pricing() {
        return terms.cadence().pricing(prices.rule(), roundings.price());
    }

    /** Returns the conversion of an instrument's prices into the index's currency. */
    Conversion conversion(Instrument instrument) {
        return new Conversion(
                instrument.currencyOr(terms.currency()), terms.currency(), prices.fixing(), roundings.fx());
    }

    public static EquityDefinition decode(Message message) {
        return message.read(new EquityIndexDecoder(), in -> {
            NavigableMap<String, BigDecimal> withholding = new TreeMap<>();
            in.withholding().forEach(entry -> withholding.put(entry.country(), Fields.number(entry.rate())));
            List<String> corrected = new ArrayList<>();
            in.correctedCountries().forEach(entry -> corrected.add(entry.country()));
            BigDecimal threshold = Fields.optionalNumber(in.shareChangeThreshold());
            return new EquityDefinition(
                    IndexTerms.decode(in::wrapTerms),
                    in.basket(),
                    Fields.optionalNumber(in.divisor()),
                    new PriceSources(in.priceRule(), in.fixing(), Fields.flag(in.closesOnLastTrade())),
                    new Dividends(
                            in.returns(),
                            withholding,
                            Fields.flag(in.unknownDividendIsZero()),
                            Fields.flag(in.taxesStockDividends()),
                            corrected),
                    new ActionRules(
                            Fields.flag(in.combinesSameDay()),
                            in.spinOffDays(),
                            threshold == null
                                    ? null
                                    : new ShareUpdates(
                                            threshold,
                                            Fields.months(in.reviewMonths()),
                                            Fields.months(in.updateMonths()))),
                    new Phasing(in.phaseDays(), in.phaseCalendar(), Fields.flag(in.weighsAtExPrices())),
                    new Roundings(
                            in.priceDecimals(),
                            in.fxDecimals(),
                            in.divisorDecimals(),
                            in.freeFloatDecimals(),
                            in.capFactorDecimals()),
                    Fields.flag(in.publishesComposition()));
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        EquityIndexEncoder out = new EquityIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(
                out.basket(basket)
                        .publishesComposition(Fields.flag(publishesComposition))
                        .divisor(),
                divisor);
        out.priceRule(prices.rule()).fixing(prices.fixing()).closesOnLastTrade(Fields.flag(prices.closesOnLastTrade()));
        out.returns(dividends.returns())
                .unknownDividendIsZero(Fields.flag(dividends.unknownIsZero()))
                .taxesStockDividends(Fields.flag(dividends.taxesStock()));
        out.combinesSameDay(Fields.flag(actions.combinesSameDay())).spinOffDays((short) actions.spinOffDays());
        ShareUpdates updates = actions.shareUpdates();
        Decimals.put(out.shareChangeThreshold(), updates == null ? null : updates.threshold());
        out.reviewMonths(updates == null ? 0 : Fields.bits(updates.reviewMonths()));
        out.updateMonths(updates == null ? 0 : Fields.bits(updates.updateMonths()));
        out.phaseDays((short) phasing.days())
                .phaseCalendar(phasing.calendar())
                .weighsAtExPrices(Fields.flag(phasing.atExPrices()));
        out.priceDecimals((byte) roundings.price())
                .fxDecimals((byte) roundings.fx())
                .divisorDecimals((byte) roundings.divisor());
        out.freeFloatDecimals((byte) roundings.freeFloat()).capFactorDecimals((byte) roundings.capFactor());
        EquityIndexEncoder.WithholdingEncoder rates =
                out.withholdingCount(dividends.withholding().size());
        dividends
                .withholding()
                .forEach((country, rate) ->
                        Decimals.put(rates.next().country(country).rate(), rate));
        EquityIndexEncoder.CorrectedCountriesEncoder countries =
                out.correctedCountriesCount(dividends.correctedCountries().size());
        dividends.correctedCountries().forEach(country -> countries.next().country(country));
        byte[] nested = terms.toBytes();
        return out.putTerms(nested, 0, nested.length).limit();
    }
}
