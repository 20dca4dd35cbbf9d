package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.decimal.Arithmetic.plus;
import static io.levelwire.engine.decimal.Arithmetic.times;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.codecs.sbe.RefusalReason;
import io.levelwire.codecs.sbe.TotalReturnIndexDecoder;
import io.levelwire.codecs.sbe.TotalReturnIndexEncoder;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.input.Refused;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Optional;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An excess return plus the interest on its collateral. With R the underlying's return, r the rate and Δ the days,
 * X(t) / X(t−1) is:
 *
 * <ul>
 *   <li>on 91-day Treasury bills, quoted at a discount: R + (1 / (1 − r × 91/360))^(Δ/91)
 *   <li>on an overnight rate such as Fed funds: 1 + R + r × Δ/360
 *   <li>on Brazil's CDI, which accrues by business days: R + (1 + r)^(1/252)
 * </ul>
 */
public record TotalReturn(IndexTerms terms, String underlying, Interest rate, RateConvention convention)
        implements DerivedDefinition {
    public TotalReturn {
        underlying = Fields.name("underlying", underlying);
        Fields.known(convention);
    }

    @Override
    public Formula formula(Lookup lookup) {
        return new Formula() {
            @Override
            public Payoff payoff(Mark previous, LocalDate day) {
                Interest.Accrual accrual = rate.between(previous.date(), day, lookup);
                return Payoff.ofReturn(previous, BigDecimal.ONE, earned(accrual), accrual.flags());
            }

            @Override
            public Optional<Interest> interest() {
                return Optional.of(rate);
            }
        };
    }

    private BigDecimal earned(Interest.Accrual accrual) {
        return switch (convention) {
            case TBILL -> {
                BigDecimal billPrice = minus(BigDecimal.ONE, times(accrual.rate(), over(91, 360)));
                yield minus(Arithmetic.power(over(BigDecimal.ONE, billPrice), accrual.days(), 91), BigDecimal.ONE);
            }
            case CDI -> minus(Arithmetic.power(plus(BigDecimal.ONE, accrual.rate()), 1, 252), BigDecimal.ONE);
            default -> accrual.simple();
        };
    }

    private static Interest required(@Nullable Interest rate) {
        if (rate == null) {
            throw new Refused(RefusalReason.OUT_OF_RANGE, "rate is empty");
        }
        return rate;
    }

    public static TotalReturn decode(Message message) {
        return message.read(
                new TotalReturnIndexDecoder(),
                in -> new TotalReturn(
                        IndexTerms.decode(in::wrapTerms),
                        in.underlying(),
                        required(Interest.decode(in.rate())),
                        in.convention()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        TotalReturnIndexEncoder out =
                new TotalReturnIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Interest.encode(out.convention(convention).rate(), rate);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
