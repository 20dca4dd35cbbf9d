package io.levelwire.engine.derived;

import static io.levelwire.engine.decimal.Arithmetic.minus;
import static io.levelwire.engine.decimal.Arithmetic.over;
import static io.levelwire.engine.decimal.Arithmetic.plus;
import static io.levelwire.engine.decimal.Arithmetic.times;
import static io.levelwire.engine.input.Refused.require;

import io.levelwire.codecs.sbe.DynamicParticipationIndexDecoder;
import io.levelwire.codecs.sbe.DynamicParticipationIndexEncoder;
import io.levelwire.codecs.sbe.MessageHeaderEncoder;
import io.levelwire.codecs.wire.Decimals;
import io.levelwire.engine.decimal.Arithmetic;
import io.levelwire.engine.index.IndexTerms;
import io.levelwire.engine.index.Settlement;
import io.levelwire.engine.input.Fields;
import io.levelwire.engine.input.Message;
import io.levelwire.engine.state.StateIn;
import io.levelwire.engine.state.StateOut;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.function.Function;
import org.agrona.MutableDirectBuffer;

/**
 * Levers up while the underlying is below its moving average: X(t) / X(t−1) = 1 + R × (1 + L(t−1)), where
 * L = min(cap, multiplier × max(mean / U − 1, 0)). The mean includes the day's own close, and L is 0 until the window
 * is full.
 */
public record DynamicParticipation(
        IndexTerms terms, String underlying, int window, BigDecimal multiplier, BigDecimal cap)
        implements DerivedDefinition {
    public DynamicParticipation {
        underlying = Fields.name("underlying", underlying);
        require(window >= 1 && window <= 1000, "window must be from 1 to 1000");
        require(
                Fields.number(multiplier).signum() >= 0 && Fields.number(cap).signum() >= 0,
                "multiplier and cap cannot be negative");
    }

    @Override
    public Formula formula(Lookup lookup) {
        return new Formula() {
            private final Deque<BigDecimal> closes = new ArrayDeque<>();
            private BigDecimal leverage = BigDecimal.ZERO;

            @Override
            public Payoff payoff(Mark previous, LocalDate day) {
                BigDecimal exposure = plus(BigDecimal.ONE, leverage);
                return Payoff.ofReturn(previous, exposure, BigDecimal.ZERO, 0).publishing(exposure);
            }

            @Override
            public void observe(Settlement close, Map<String, BigDecimal> values) {
                closes.add(close.level());
                if (closes.size() > window) {
                    closes.remove();
                }
            }

            @Override
            public void save(StateOut out) {
                out.decimal(leverage).each(closes, out::decimal);
            }

            @Override
            public void restore(StateIn in) {
                leverage = in.decimal();
                closes.clear();
                closes.addAll(in.list(in::decimal));
            }

            @Override
            public void closed(Mark mark) {
                leverage = BigDecimal.ZERO;
                if (closes.size() == window && mark.underlying().signum() > 0) {
                    BigDecimal mean = over(Arithmetic.sum(closes, Function.identity()), BigDecimal.valueOf(window));
                    BigDecimal shortfall =
                            minus(over(mean, mark.underlying()), BigDecimal.ONE).max(BigDecimal.ZERO);
                    leverage = times(multiplier, shortfall).min(cap);
                }
            }
        };
    }

    public static DynamicParticipation decode(Message message) {
        return message.read(
                new DynamicParticipationIndexDecoder(),
                in -> new DynamicParticipation(
                        IndexTerms.decode(in::wrapTerms),
                        in.underlying(),
                        in.window(),
                        Fields.number(in.multiplier()),
                        Fields.number(in.ceiling())));
    }

    @Override
    public int encode(MutableDirectBuffer buffer) {
        DynamicParticipationIndexEncoder out =
                new DynamicParticipationIndexEncoder().wrapAndApplyHeader(buffer, 0, new MessageHeaderEncoder());
        Decimals.put(out.window(window).multiplier(), multiplier);
        Decimals.put(out.ceiling(), cap);
        byte[] nested = terms.toBytes();
        return out.underlying(underlying).putTerms(nested, 0, nested.length).limit();
    }
}
