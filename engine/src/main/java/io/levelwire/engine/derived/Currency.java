package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.Arithmetic.over;

import io.levelwire.codecs.sbe.CurrencyIndexDecoder;
import io.levelwire.codecs.sbe.CurrencyIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.price.Conversion;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.agrona.MutableDirectBuffer;

/**
 * The underlying in another currency, unhedged: X(t) / X(t−1) = (1 + R) × S(t) / S(t−1).
 */
public record Currency(IndexTerms terms, String underlying, Pair fx) implements DerivedDefinition {
    public Currency {
        underlying = Fields.name("underlying", underlying);
    }

    @Override
    public Formula formula(Lookup lookup) {
        return new Formula() {
            @Override
            public Payoff payoff(Mark previous, LocalDate day) {
                BigDecimal perSpot = over(previous.level(), previous.spot());
                return Payoff.ofRates(previous, BigDecimal.ZERO, BigDecimal.ZERO, perSpot, BigDecimal.ZERO);
            }

            @Override
            public Optional<Conversion> spot() {
                return fx.conversion();
            }
        };
    }

    public static Currency decode(Message message) {
        return message.read(
                new CurrencyIndexDecoder(),
                in -> new Currency(IndexTerms.decode(in::wrapTerms), in.underlying(), Pair.decode(in.fx())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        CurrencyIndexEncoder out = new CurrencyIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        fx.encode(out.fx());
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
