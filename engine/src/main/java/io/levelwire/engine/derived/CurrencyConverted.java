package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static java.math.BigDecimal.ZERO;

import io.levelwire.codecs.sbe.CurrencyIndexDecoder;
import io.levelwire.codecs.sbe.CurrencyIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import org.agrona.MutableDirectBuffer;

/**
 * The underlying in another currency, unhedged: X(t) / X(t−1) = (1 + R) × S(t) / S(t−1).
 */
public record CurrencyConverted(IndexTerms terms, String underlying, CurrencyPair fx) implements DerivedDefinition {
    public CurrencyConverted {
        underlying = InputFields.name("underlying", underlying);
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return (previous, day) -> Payoff.ofRates(previous, ZERO, ZERO, over(previous.level(), previous.spot()), ZERO);
    }

    public static CurrencyConverted decode(InputMessage message) {
        return message.read(
                new CurrencyIndexDecoder(),
                in -> new CurrencyConverted(
                        IndexTerms.decode(message, in::wrapTerms), in.underlying(), CurrencyPair.decode(in.fx())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        CurrencyIndexEncoder out = new CurrencyIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        fx.encode(out.fx());
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
