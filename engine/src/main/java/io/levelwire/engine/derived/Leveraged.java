package io.levelwire.engine.derived;

import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.LeveragedIndexDecoder;
import io.levelwire.codecs.sbe.LeveragedIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import java.math.BigDecimal;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A multiple of the underlying's daily return: X(t) / X(t−1) = max(0, 1 + factor × R + (1 − factor) × r × Δ/360). A
 * negative factor makes it inverse. An index that reaches zero stays there.
 *
 * @param rate the funding rate r, or null for none
 */
public record Leveraged(
        IndexTerms terms,
        String underlying,
        BigDecimal factor,
        @Nullable InterestRate rate) implements DerivedDefinition {
    public Leveraged {
        underlying = InputFields.name("underlying", underlying);
        require(InputFields.number(factor).signum() != 0, "factor cannot be zero");
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return (previous, day) ->
                Payoff.levered(previous, day, factor, DecimalMath.minus(BigDecimal.ONE, factor), rate, inputs);
    }

    public static Leveraged decode(InputMessage message) {
        return message.read(
                new LeveragedIndexDecoder(),
                in -> new Leveraged(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        InputFields.number(in.factor()),
                        InterestRate.decode(in.funding(), in.rateSpread())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        LeveragedIndexEncoder out =
                new LeveragedIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(out.factor(), factor);
        InterestRate.encode(out.funding(), out.rateSpread(), rate);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
