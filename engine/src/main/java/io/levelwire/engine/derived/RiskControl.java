package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.DecimalMath.minus;
import static io.levelwire.engine.decimal.DecimalMath.over;
import static io.levelwire.engine.decimal.DecimalMath.plus;
import static io.levelwire.engine.decimal.DecimalMath.times;
import static io.levelwire.engine.input.RefusalException.require;

import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.sbe.RiskControlIndexDecoder;
import io.levelwire.codecs.sbe.RiskControlIndexEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.DecimalMath;
import io.levelwire.engine.definition.IndexTerms;
import io.levelwire.engine.dissemination.OfficialClose;
import io.levelwire.engine.input.InputFields;
import io.levelwire.engine.input.InputMessage;
import io.levelwire.engine.state.StateReader;
import io.levelwire.engine.state.StateWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.stream.Stream;
import org.agrona.MutableDirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Aims at a constant volatility: X(t) / X(t−1) = 1 + E × R + (1 − E) × r × Δ/360, where E = min(cap, target / σ).
 *
 * <p>σ is the higher of two exponentially weighted volatilities of the underlying's daily log returns, at 252 days a
 * year. Both start at the target on the underlying's base date.
 *
 * @param lagDays how many of the underlying's closes old σ is when a close sets the next day's exposure
 * @param rate the cash rate r, or null for none
 * @param excess whether it is an excess return: X(t) / X(t−1) = 1 + E × (R − r × Δ/360)
 */
public record RiskControl(
        IndexTerms terms,
        String underlying,
        BigDecimal target,
        BigDecimal cap,
        BigDecimal shortDecay,
        BigDecimal longDecay,
        int lagDays,
        @Nullable InterestRate rate,
        boolean excess)
        implements DerivedDefinition {
    private static final BigDecimal DAYS_A_YEAR = BigDecimal.valueOf(252);

    public RiskControl {
        underlying = InputFields.name("underlying", underlying);
        require(
                InputFields.number(target).signum() > 0 && InputFields.isFraction(target),
                "target must be above 0 and at most 1, as in 0.10 for 10%");
        require(InputFields.number(cap).signum() > 0, "cap must be above zero");
        require(
                InputFields.isFraction(InputFields.number(shortDecay))
                        && InputFields.isFraction(InputFields.number(longDecay)),
                "a decay must be from 0 to 1");
        require(lagDays >= 0 && lagDays <= 20, "lag must be from 0 to 20");
    }

    @Override
    public DerivedFormula formula(FormulaInputs inputs) {
        return new DerivedFormula() {
            private final Deque<BigDecimal> variances = new ArrayDeque<>();
            private BigDecimal shortVariance = times(target, target);
            private BigDecimal longVariance = shortVariance;
            private BigDecimal lastLevel = BigDecimal.ZERO;
            private BigDecimal exposure = BigDecimal.ONE;

            @Override
            public Payoff payoff(DerivedClose previous, LocalDate day) {
                BigDecimal cash = excess ? exposure.negate() : minus(BigDecimal.ONE, exposure);
                return Payoff.levered(previous, day, exposure, cash, rate, inputs);
            }

            @Override
            public void onUnderlyingClose(OfficialClose close, Map<String, BigDecimal> values) {
                if (lastLevel.signum() > 0 && close.level().signum() > 0) {
                    BigDecimal logReturn = DecimalMath.log(over(close.level(), lastLevel));
                    BigDecimal yearly = times(times(logReturn, logReturn), DAYS_A_YEAR);
                    shortVariance = decayed(shortVariance, yearly, shortDecay);
                    longVariance = decayed(longVariance, yearly, longDecay);
                }
                lastLevel = close.level();
                variances.add(shortVariance.max(longVariance));
                if (variances.size() > lagDays + 1) {
                    variances.remove();
                }
            }

            @Override
            public void save(StateWriter out) {
                Stream.of(shortVariance, longVariance, lastLevel, exposure).forEach(out::decimal);
                out.each(variances, out::decimal);
            }

            @Override
            public void restore(StateReader in) {
                shortVariance = in.decimal();
                longVariance = in.decimal();
                lastLevel = in.decimal();
                exposure = in.decimal();
                variances.clear();
                variances.addAll(in.list(in::decimal));
            }

            @Override
            public void onClose(DerivedClose derivedClose) {
                BigDecimal variance = variances.isEmpty() ? times(target, target) : variances.element();
                exposure = variance.signum() == 0
                        ? cap
                        : over(target, variance.sqrt(MathContext.DECIMAL128)).min(cap);
            }
        };
    }

    private static BigDecimal decayed(BigDecimal variance, BigDecimal latest, BigDecimal decay) {
        return plus(times(decay, variance), times(minus(BigDecimal.ONE, decay), latest));
    }

    @Override
    public boolean looksBack() {
        return true;
    }

    public static RiskControl decode(InputMessage message) {
        return message.read(
                new RiskControlIndexDecoder(),
                in -> new RiskControl(
                        IndexTerms.decode(message, in::wrapTerms),
                        in.underlying(),
                        InputFields.number(in.target()),
                        InputFields.number(in.ceiling()),
                        InputFields.number(in.shortDecay()),
                        InputFields.number(in.longDecay()),
                        in.lagDays(),
                        InterestRate.decode(in.cash(), in.rateSpread()),
                        InputFields.optionalFlag(in.excess())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        RiskControlIndexEncoder out =
                new RiskControlIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(out.target(), target);
        Decimals.put(out.ceiling(), cap);
        Decimals.put(out.shortDecay(), shortDecay);
        Decimals.put(out.longDecay(), longDecay);
        InterestRate.encode(out.lagDays((short) lagDays).cash(), out.rateSpread(), rate);
        out.excess(InputFields.flag(excess));
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
