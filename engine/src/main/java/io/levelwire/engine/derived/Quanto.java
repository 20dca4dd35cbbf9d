package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.over;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.QuantoIndexDecoder;
import io.levelwire.codecs.sbe.QuantoIndexEncoder;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import java.math.BigDecimal;
import org.agrona.MutableDirectBuffer;

/**
 * A future whose daily gain or loss, and not its value, is converted: X(t) / X(t−1) = 1 + R × S(t) / S(t−1).
 */
public record Quanto(IndexTerms terms, String underlying, CurrencyPair fx) implements DerivedDefinition {
    public Quanto {
        underlying = InputFields.name("underlying", underlying);
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return (previous, day) -> {
            BigDecimal perSpot = over(previous.level(), previous.spot());
            return Payoff.ofRates(previous, previous.level(), perSpot.negate(), perSpot, BigDecimal.ZERO);
        };
    }

    public static Quanto decode(InputMessage message) {
        return message.read(
                new QuantoIndexDecoder(),
                in -> new Quanto(
                        IndexTerms.decode(message, in::wrapTerms), in.underlying(), CurrencyPair.decode(in.fx())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        QuantoIndexEncoder out = new QuantoIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        fx.encode(out.fx());
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
