package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.FairValueIndexDecoder;
import io.levelwire.codecs.sbe.FairValueIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.index.AwaitedPrices;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.refdata.ClosingPrice;
import io.levelwire.engine.refdata.FxConversion;
import io.levelwire.engine.refdata.Instrument;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.function.Function;
import org.agrona.MutableDirectBuffer;

/**
 * The underlying's close, recomputed with a supplied factor on each constituent's price, for markets that close hours
 * earlier. A factor is a close of {@code SYMBOL@FV}, applies on its own date only, and is 1 where there is none.
 * Intraday, live prices are taken as fair.
 *
 * @param factors the suffix of the factors' symbols, such as {@code FV}
 */
public record FairValue(IndexTerms terms, String underlying, String factors) implements DerivedDefinition {
    public FairValue {
        underlying = InputFields.name("underlying", underlying);
        factors = FxConversion.source(InputFields.required("factors", factors));
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return new DerivedFormula() {
            private Map<String, BigDecimal> values = Map.of();
            private LocalDate valuesDay = LocalDate.MIN;
            private BigDecimal lastAdjustment = BigDecimal.ONE;

            @Override
            public Payoff payoff(DerivedClose previous, LocalDate day) {
                BigDecimal change = over(adjustment(day), lastAdjustment);
                return Payoff.ofReturn(previous, change, minus(change, BigDecimal.ONE), 0);
            }

            @Override
            public boolean needsValues() {
                return true;
            }

            @Override
            public void onUnderlyingClose(OfficialClose close, Map<String, BigDecimal> closingValues) {
                valuesDay = close.date();
                values = closingValues;
            }

            @Override
            public boolean hasInputs(LocalDate day) {
                return values.keySet().stream()
                        .allMatch(symbol -> factorsOf(symbol).hasClose(day));
            }

            @Override
            public void listAwaited(LocalDate day, AwaitedPrices awaited) {
                values.keySet().forEach(symbol -> awaited.addIfMissing(day, factorsOf(symbol)));
            }

            @Override
            public void save(StateWriter out) {
                out.decimals(values).date(valuesDay).decimal(lastAdjustment);
            }

            @Override
            public void restore(StateReader in) {
                values = in.decimals();
                valuesDay = in.date();
                lastAdjustment = in.decimal();
            }

            @Override
            public void onClose(DerivedClose derivedClose) {
                lastAdjustment = adjustment(derivedClose.date());
            }

            /** Returns Σ value × factor / Σ value. */
            private BigDecimal adjustment(LocalDate day) {
                BigDecimal total = DecimalMath.sum(values.values(), Function.identity());
                if (!day.equals(valuesDay) || total.signum() <= 0) {
                    return BigDecimal.ONE;
                }
                BigDecimal adjusted = DecimalMath.sum(
                        values.entrySet(),
                        constituent -> times(constituent.getValue(), factor(constituent.getKey(), day)));
                require(adjusted.signum() > 0, "the fair value is zero or less");
                return over(adjusted, total);
            }

            private BigDecimal factor(String symbol, LocalDate day) {
                ClosingPrice close = factorsOf(symbol).closeOn(day);
                return close == null ? BigDecimal.ONE : close.price();
            }

            private Instrument factorsOf(String symbol) {
                return inputs.instruments().get(symbol + "@" + factors);
            }
        };
    }

    public static FairValue decode(InputMessage message) {
        return message.read(
                new FairValueIndexDecoder(),
                in -> new FairValue(IndexTerms.decode(message, in::wrapTerms), in.underlying(), in.factors()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        FairValueIndexEncoder out =
                new FairValueIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        out.factors(factors);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
