package io.levelwire.engine.derived;

import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.LeveragedIndexDecoder;
import io.levelwire.codecs.sbe.LeveragedIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A multiple of the underlying's daily return: X(t) / X(t−1) = max(0, 1 + factor × R + (1 − factor) × r × Δ/360). A
 * negative factor makes it inverse. An index that reaches zero stays there.
 *
 * @param funding the rate r, or null for none
 */
public record Leveraged(
        IndexTerms terms,
        String underlying,
        BigDecimal factor,
        @Nullable Interest funding) implements DerivedDefinition {
    public Leveraged {
        underlying = Fields.name("underlying", underlying);
        require(Fields.number(factor).signum() != 0, "factor cannot be zero");
    }

    @Override
    public Formula formula(Lookup lookup) {
        return new Formula() {
            @Override
            public Payoff payoff(Mark previous, LocalDate day) {
                return Payoff.levered(previous, day, factor, funding, lookup);
            }

            @Override
            public Optional<Interest> interest() {
                return Optional.ofNullable(funding);
            }
        };
    }

    public static Leveraged decode(Message message) {
        return message.read(
                new LeveragedIndexDecoder(),
                in -> new Leveraged(
                        IndexTerms.decode(in::wrapTerms),
                        in.underlying(),
                        Fields.number(in.factor()),
                        Interest.decode(in.funding())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        LeveragedIndexEncoder out =
                new LeveragedIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(out.factor(), factor);
        Interest.encode(out.funding(), funding);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
