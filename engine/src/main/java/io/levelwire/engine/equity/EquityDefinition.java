package io.levelwire.engine.equity;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.EquityIndexDecoder;
import io.levelwire.codecs.sbe.EquityIndexEncoder;
import io.levelwire.codecs.sbe.ListingEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.PriceRule;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.codecs.wire.Symbols;
import io.levelwire.engine.index.Index;
import io.levelwire.engine.index.IndexDefinition;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.index.Market;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import io.levelwire.engine.live.Pricing;
import io.levelwire.engine.price.Conversion;
import java.math.BigDecimal;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An equity index: Σ price × index shares × FX, over a divisor.
 *
 * @param basket the compositions and actions that it follows; several series can share one
 * @param divisor the one that prices the base date's close, given instead of a base level
 * @param fixing the preferred source of FX fixings, or empty
 */
public record EquityDefinition(
        IndexTerms terms,
        String basket,
        PriceRule priceRule,
        Dividends dividends,
        @Nullable BigDecimal divisor,
        Roundings roundings,
        String fixing)
        implements IndexDefinition {
    public EquityDefinition {
        basket = Fields.name("the basket", basket);
        fixing = Symbols.canonical(Fields.text("fixing", fixing, ListingEncoder.symbolLength() - "USD/BRL@".length()));
        require((divisor == null) != (terms.baseLevel() == null), "give either base_level or divisor");
        require(divisor == null || Fields.number(divisor).signum() > 0, "divisor must be above zero");
        require(
                Fields.known(priceRule) != PriceRule.LAST_OR_MID
                        || terms.cadence().intervalNs() != 0,
                "last-or-mid needs calculation points: give an interval, and publish_changes = true for the changes between them");
    }

    /** Resolves the definition against what the engine knows, or throws {@link Refused}. */
    public Index create(Market market, Baskets baskets) {
        return new EquityIndex(this, market, baskets);
    }

    Pricing pricing() {
        return new Pricing(
                priceRule,
                roundings.price(),
                terms.cadence().intervalNs(),
                terms.cadence().maxAgeNs());
    }

    Conversion conversion(String from, String to) {
        return new Conversion(from, to, fixing, roundings.fx());
    }

    public static EquityDefinition decode(Message message) {
        return message.read(new EquityIndexDecoder(), in -> {
            NavigableMap<String, BigDecimal> withholding = new TreeMap<>();
            in.withholding().forEach(entry -> withholding.put(entry.country(), Fields.number(entry.rate())));
            return new EquityDefinition(
                    IndexTerms.decode(in::wrapTerms),
                    in.basket(),
                    in.priceRule(),
                    new Dividends(in.returns(), withholding),
                    Fields.optionalNumber(in.divisor()),
                    new Roundings(in.priceDecimals(), in.fxDecimals(), in.divisorDecimals()),
                    in.fixing());
        });
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        EquityIndexEncoder out = new EquityIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.basket(basket).priceRule(priceRule).returns(dividends.returns()).fixing(fixing);
        Decimals.put(out.divisor(), divisor);
        out.priceDecimals((byte) roundings.price())
                .fxDecimals((byte) roundings.fx())
                .divisorDecimals((byte) roundings.divisor());
        EquityIndexEncoder.WithholdingEncoder rates =
                out.withholdingCount(dividends.withholding().size());
        dividends
                .withholding()
                .forEach((country, rate) ->
                        Decimals.put(rates.next().country(country).rate(), rate));
        byte[] nested = terms.toBytes();
        return out.putTerms(nested, 0, nested.length).limit();
    }
}
