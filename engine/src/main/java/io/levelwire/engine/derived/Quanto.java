package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.Arithmetic.over;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.QuantoIndexDecoder;
import io.levelwire.codecs.sbe.QuantoIndexEncoder;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.price.Conversion;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.agrona.MutableDirectBuffer;

/**
 * A future whose daily gain or loss, and not its value, is converted: X(t) / X(t−1) = 1 + R × S(t) / S(t−1).
 */
public record Quanto(IndexTerms terms, String underlying, Pair fx) implements DerivedDefinition {
    public Quanto {
        underlying = Fields.name("underlying", underlying);
    }

    @Override
    public Formula formula(Lookup lookup) {
        return new Formula() {
            @Override
            public Payoff payoff(Mark previous, LocalDate day) {
                BigDecimal perSpot = over(previous.level(), previous.spot());
                return Payoff.ofRates(previous, previous.level(), perSpot.negate(), perSpot, BigDecimal.ZERO);
            }

            @Override
            public Optional<Conversion> spot() {
                return fx.conversion();
            }
        };
    }

    public static Quanto decode(Message message) {
        return message.read(
                new QuantoIndexDecoder(),
                in -> new Quanto(IndexTerms.decode(in::wrapTerms), in.underlying(), Pair.decode(in.fx())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        QuantoIndexEncoder out = new QuantoIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        fx.encode(out.fx());
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
