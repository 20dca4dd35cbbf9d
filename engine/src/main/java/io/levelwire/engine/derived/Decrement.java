package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.DecrementIndexDecoder;
import io.levelwire.codecs.sbe.DecrementIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import org.agrona.MutableDirectBuffer;

/**
 * The underlying less a fixed charge a year: X(t) = X(t−1) × (1 + R − percent/100 × Δ/365) − points × Δ/365, and never
 * below zero.
 */
public record Decrement(IndexTerms terms, String underlying, BigDecimal percent, BigDecimal points)
        implements DerivedDefinition {
    public Decrement {
        underlying = InputFields.name("underlying", underlying);
        require(
                InputFields.number(percent).signum() >= 0
                        && InputFields.number(points).signum() >= 0,
                "a decrement cannot be negative");
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return (previous, day) -> {
            BigDecimal years = over(ChronoUnit.DAYS.between(previous.date(), day), 365);
            BigDecimal charge = times(percent.scaleByPowerOfTen(-2), years);
            return Payoff.ofReturn(previous, BigDecimal.ONE, charge.negate(), 0).less(times(points, years));
        };
    }

    public static Decrement decode(InputMessage message) {
        return message.read(
                new DecrementIndexDecoder(),
                in -> new Decrement(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        InputFields.number(in.percent()),
                        InputFields.number(in.points())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        DecrementIndexEncoder out =
                new DecrementIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(out.percent(), percent);
        Decimals.put(out.points(), points);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
