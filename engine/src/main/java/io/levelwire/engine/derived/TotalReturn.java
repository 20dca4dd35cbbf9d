package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RateConvention;
import io.levelwire.codecs.sbe.TotalReturnIndexDecoder;
import io.levelwire.codecs.sbe.TotalReturnIndexEncoder;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.input.RefusalException;
import java.math.BigDecimal;
import java.util.Objects;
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
public record TotalReturn(IndexTerms terms, String underlying, InterestRate rate, RateConvention convention)
        implements DerivedDefinition {
    public TotalReturn {
        underlying = InputFields.name("underlying", underlying);
        InputFields.known(convention);
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return (previous, day) -> {
            InterestRate.Accrual accrual = rate.between(previous.date(), day, inputs);
            return Payoff.ofReturn(previous, BigDecimal.ONE, earned(accrual), accrual.flags());
        };
    }

    private BigDecimal earned(InterestRate.Accrual accrual) {
        return switch (convention) {
            case TBILL -> {
                BigDecimal billPrice = minus(BigDecimal.ONE, times(accrual.rate(), over(91, 360)));
                yield minus(DecimalMath.power(over(BigDecimal.ONE, billPrice), accrual.days(), 91), BigDecimal.ONE);
            }
            case CDI -> minus(DecimalMath.power(plus(BigDecimal.ONE, accrual.rate()), 1, 252), BigDecimal.ONE);
            default -> accrual.simple();
        };
    }

    private static InterestRate required(@Nullable InterestRate rate) {
        RefusalException.require(rate != null, "rate is empty");
        return Objects.requireNonNull(rate);
    }

    public static TotalReturn decode(InputMessage message) {
        return message.read(
                new TotalReturnIndexDecoder(),
                in -> new TotalReturn(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        required(InterestRate.decode(in.rate(), in.rateSpread())),
                        in.convention()));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        TotalReturnIndexEncoder out =
                new TotalReturnIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        InterestRate.encode(out.convention(convention).rate(), out.rateSpread(), rate);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
